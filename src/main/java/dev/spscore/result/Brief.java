package dev.spscore.result;

import java.util.List;
import java.util.Map;

/**
 * A conclusion as it is first shown.
 *
 * @param summary one plain sentence
 * @param sizes in words, for those of the channels {@code lag}, {@code context} and {@code shared}
 *     whose size is known
 * @param cautions what the summary leaves open. The conclusion's warnings come beside them.
 */
public record Brief(String summary, Map<String, String> sizes, List<String> cautions) {}

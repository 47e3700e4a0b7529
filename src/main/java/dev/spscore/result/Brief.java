package dev.spscore.result;

import java.util.List;
import java.util.Map;

/**
 * A conclusion as it is first shown.
 *
 * @param summary one plain sentence
 * @param sizes each channel's size in words, under {@code lag}, {@code context} or {@code shared},
 *     where the size is known
 * @param cautions what the summary leaves open. The conclusion's warnings come beside these
 *     cautions.
 */
public record Brief(String summary, Map<String, String> sizes, List<String> cautions) {}

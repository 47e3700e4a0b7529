package dev.spscore.result;

import java.util.Optional;

/**
 * One of the groups that add most to the test of the errors.
 *
 * @param name the group's values in the columns that make the groups; empty on shards
 * @param share the group's share of Moran's centred statistic. All groups' shares sum to one, and
 *     some are negative.
 */
public record LeadingGroup(Optional<String> name, int size, double meanResidual, double share) {}

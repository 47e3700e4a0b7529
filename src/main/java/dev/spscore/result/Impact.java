package dev.spscore.result;

/**
 * What the outcomes do, on average, when a regressor rises by one (LeSage and Pace 2009).
 *
 * @param direct a unit's own outcome, when its own regressor rises
 * @param indirect a unit's outcome, when all other units' regressors rise
 */
public record Impact(Estimate direct, Estimate indirect, Estimate total) {}

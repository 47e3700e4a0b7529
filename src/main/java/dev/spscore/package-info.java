/** Tests of regressions for spatial dependence. Start at {@link dev.spscore.api.Spscore}. */
package dev.spscore;

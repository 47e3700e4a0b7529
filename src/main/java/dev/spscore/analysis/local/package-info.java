/** Where the dependence is: local statistics, hot spots, and each group's share. */
package dev.spscore.analysis.local;

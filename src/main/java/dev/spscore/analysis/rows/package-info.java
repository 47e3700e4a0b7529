/** What a fit says of each row: its residual and effects, and predictions for new data. */
package dev.spscore.analysis.rows;

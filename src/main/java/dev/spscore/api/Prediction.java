package dev.spscore.api;

import dev.spscore.analysis.rows.Predictor;
import dev.spscore.report.PredictionReport;
import dev.spscore.sample.RowTable;
import dev.spscore.spark.CallSession;
import java.util.Optional;

/**
 * Predicted outcomes, which {@link #rowFrame} holds. As a table it has the mean and the meaning of
 * each kind of prediction.
 */
public final class Prediction extends Result {
  Prediction(Predictor.Predicted result, CallSession call, Optional<RowTable> rows) {
    super(new PredictionReport(result), result.notes(), call, rows);
  }
}

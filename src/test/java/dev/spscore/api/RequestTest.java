package dev.spscore.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.analysis.Diagnoser;
import dev.spscore.model.Sample;
import dev.spscore.option.Metric;
import dev.spscore.option.Model;
import dev.spscore.request.Estimation;
import dev.spscore.request.RegressionRequest;
import dev.spscore.request.Request;
import dev.spscore.resample.LocalRunner;
import dev.spscore.spark.CallSession;
import dev.spscore.spark.InputAccess;
import dev.spscore.testing.Cli;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flags, study files and the API fill the same requests, and so are treated alike. */
class RequestTest {
  private static final List<String> TESTING =
      List.of("diagnose " + Cli.COLUMBUS, "simulate --layout rook --n 16 --replications 2");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--bootstrap-tests ALL --tests moran",
        "--tests MORAN, --bootstrap-tests Moran",
        "--tests moran --scheme WILD"
      })
  void namesAreReadAlikeByEveryCommand(String flags) {
    for (String command : TESTING) {
      assertTrue(
          Cli.json(command, flags, "--bootstrap 19").toString().contains("critical_value"),
          command);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--scheme rr, need --bootstrap",
    "--bootstrap 9 --bootstrap-tests morran, Did you mean 'moran'",
    "--bootstrap 9 --bootstrap-tests fe-lm-lag, --effects fixed",
    "--bootstrap 9 --tests moran --bootstrap-tests lm-lag, not among the tests",
    "--bootstrap 9 --scheme uf, no uf bootstrap"
  })
  void mistakesGetOneMessageFromEveryCommand(String flags, String phrase) {
    Cli first = Cli.run(TESTING.get(0), flags);
    first.assertRefused(phrase);
    assertEquals(first, Cli.run(TESTING.get(1), flags));
  }

  @Test
  void aWrongMasterIsRefusedEvenWhereSparkWouldNotStart() {
    Stream.concat(
            TESTING.stream(),
            Stream.of(
                "fit --model lag " + Cli.COLUMBUS, "weights --weights data-samples/usa48.gal"))
        .forEach(
            command -> Cli.run(command, "--master nonsense").assertRefused("--master 'nonsense'"));
  }

  @Test
  void aRequestCrossesAProcessBoundary() throws Exception {
    Regression regression =
        Regression.of(
                Data.fromColumns(
                    Map.of(
                        "y", new double[] {1, 4, 2, 8}, "id", new String[] {"a", "b", "c", "d"})),
                "y ~ 1")
            .withId("id")
            .withWeights(
                SpatialWeights.fromMatrix(
                    new double[][] {{0, 1, 0, 0}, {1, 0, 1, 0}, {0, 1, 0, 1}, {0, 0, 1, 0}}));
    Request.Diagnose sent =
        roundTrip(new Request.Diagnose(regression.request(), DiagnoseOptions.defaults().request()));
    Sample sample = sent.regression().read(new InputAccess(new CallSession(null, null, null)));
    assertEquals(
        Spscore.create().diagnose(regression).tests(),
        Diagnoser.diagnose(sample, Optional.empty(), sent.testing(), new LocalRunner(0), line -> {})
            .tests());

    RegressionRequest files =
        Regression.of(Data.fromFile("a.csv"), "y ~ x")
            .withWeights(SpatialWeights.nearest(3, Metric.PLANAR, "a", "b"))
            .request();
    for (Request request :
        List.of(
            new Request.Fit(files, Model.SARAR, Estimation.USUAL),
            Study.fromFile("a.yaml").set("n", 9, 16).request(),
            WeightsRequest.of(SpatialWeights.fromFile("a.gal").symmetrized())
                .writtenTo("b.gal")
                .request())) {
      assertEquals(request, roundTrip(request));
    }
  }

  @SuppressWarnings("unchecked")
  private static <T> T roundTrip(T request) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(request);
    }
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}

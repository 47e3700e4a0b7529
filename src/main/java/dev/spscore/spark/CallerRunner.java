package dev.spscore.spark;

import dev.spscore.io.Storage;
import dev.spscore.resample.Job;
import dev.spscore.resample.LocalRunner;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.result.Execution;
import dev.spscore.support.Lists;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;

/** Runs replications on the caller's Connect server, or here if it cannot take them. */
record CallerRunner(Caller caller, int partitions) implements Runner {
  @Override
  public Execution run(
      List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    boolean fits =
        jobs.stream()
            .allMatch(
                job ->
                    SerializedJobs.size(SerializedJobs.pack(List.of(job)))
                        <= ConnectRunner.MOST_BYTES);
    Map<?, ?> server =
        fits
            ? caller.ask(Map.of("ask", "server"))
            : Map.of("refusal", "the prepared tests are larger than a Connect message");
    if (server.get("refusal") instanceof String reason) {
      return RunnerChoice.withNote(
          new LocalRunner(partitions).run(jobs, progress, receiver),
          "The replications ran on the client and not on the Spark Connect server: "
              + reason
              + ".");
    }
    Path file = Path.of(String.valueOf(server.get("file")));
    return new ConnectRunner(
            (bytes, ranges) -> send(file, bytes, ranges),
            ResultLimit.of(String.valueOf(server.get("limit"))),
            partitions,
            ConnectRunner.MOST_BYTES)
        .run(jobs, progress, receiver);
  }

  private List<byte[]> send(Path file, byte[][] jobs, int[][] ranges) {
    try (OutputStream out = Files.newOutputStream(file)) {
      for (byte[] chunk : jobs) {
        out.write(chunk);
      }
    } catch (IOException e) {
      throw Storage.failure("write", file.toString(), e);
    }
    List<String> written =
        Lists.map(
            List.of(ranges), each -> "%s,%s,%s,%s".formatted(each[0], each[1], each[2], each[3]));
    return new PackedArrays(caller.ask(Map.of("ask", "tasks", "ranges", written))).blobs();
  }
}

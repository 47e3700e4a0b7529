package dev.spscore.spark;

import dev.spscore.support.Lists;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * The process that runs {@link StepCall}s for a Python function on an executor. Each message is a
 * count, and then that many arrays after their lengths. A question is the call and its rows. An
 * answer is an error's text, which is empty if all went well, and the rows that were made.
 */
public final class StepWorker {
  private StepWorker() {}

  public static void main(String[] unused) {
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
    System.setOut(System.err);
    DataInputStream in = new DataInputStream(System.in);
    java.util.concurrent.Executor calls = java.util.concurrent.Executors.newSingleThreadExecutor();
    try {
      // This thread only reads, so that it sees at once when Python ends, even in the middle of a
      // call.
      while (true) {
        List<byte[]> question = read(in);
        calls.execute(() -> answer(question, out));
      }
    } catch (IOException ended) {
      Runtime.getRuntime().halt(0);
    }
  }

  private static List<byte[]> read(DataInputStream in) throws IOException {
    List<byte[]> arrays = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      byte[] array = new byte[in.readInt()];
      in.readFully(array);
      arrays.add(array);
    }
    return arrays;
  }

  private static void answer(List<byte[]> question, DataOutputStream out) {
    List<byte[]> answer;
    try {
      answer =
          Lists.concat(
              List.of(new byte[0]),
              StepCall.runForPython(question.get(0), question.subList(1, question.size())));
    } catch (RuntimeException | Error failure) {
      answer = List.of(failure.toString().getBytes(StandardCharsets.UTF_8));
    }
    try {
      out.writeInt(answer.size());
      for (byte[] array : answer) {
        out.writeInt(array.length);
        out.write(array);
      }
      out.flush();
    } catch (IOException ended) {
      Runtime.getRuntime().halt(0);
    }
  }
}

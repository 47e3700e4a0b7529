package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Spscore;
import dev.spscore.spark.Host;
import dev.spscore.spark.Session;
import dev.spscore.support.Heap;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** The command line. It exits with 0, with 2 for bad input, and with 1 for a fault of our own. */
public final class Main {
  static final int BAD_INPUT = 2;
  static final int OWN_FAULT = 1;

  private Main() {}

  public static void main(String[] arguments) {
    PrintStream out = new PrintStream(System.out, false, StandardCharsets.UTF_8);
    if (Host.isClusterMode()) {
      Session.startProvided();
    }
    int status = run(arguments, out, new PrintStream(System.err, true, StandardCharsets.UTF_8));
    if (Host.providesSession() && !Host.isDatabricks()) {
      Session.stopRunning();
    }
    if (status != 0 && Host.isDatabricks()) {
      throw new IllegalStateException("spscore failed; its message is on standard error");
    }
    if (status != 0) {
      System.exit(status);
    }
  }

  /** Runs a command and returns its exit status. */
  public static int run(String[] arguments, PrintStream out, PrintStream err) {
    return run(Spscore.create(), arguments, out, err);
  }

  static int run(Spscore spscore, String[] arguments, PrintStream out, PrintStream err) {
    try {
      Arguments.parse(arguments, out)
          .ifPresent(
              command -> command.output.print(command.runOrRescue(spscore, out, err), out, err));
      if (out.checkError()) {
        throw new InputException("Standard output could not be written.");
      }
      return 0;
    } catch (InputException e) {
      err.println("spscore: " + e.getMessage());
      return BAD_INPUT;
    } catch (OutOfMemoryError e) {
      err.println("spscore: The output ran out of memory. " + Heap.remedy());
      return BAD_INPUT;
    } catch (RuntimeException e) {
      err.println("spscore: an internal error occurred. Please report it, with this trace:");
      e.printStackTrace(err);
      return OWN_FAULT;
    }
  }
}

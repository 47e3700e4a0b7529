package dev.spscore.engine;

import static java.util.Objects.requireNonNull;

import dev.spscore.support.NumericalFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An answer that may need more passes over the rows. Work that is chained to it with {@link #then}
 * goes on as soon as it is known, so that many chains share each pass. Ask every question first,
 * and {@link #get} the answers afterwards.
 */
public final class Later<T> {
  private final @Nullable Blocks source;
  private final List<Runnable> waiting = new ArrayList<>();
  private @Nullable Supplier<T> outcome;

  Later(@Nullable Blocks source) {
    this.source = source;
  }

  public static <T> Later<T> of(T known) {
    Later<T> later = new Later<>(null);
    later.settle(() -> known);
    return later;
  }

  /** Runs the work once all the needed answers are known, so that it may {@link #get} them. */
  public static <T> Later<T> after(List<Later<?>> needed, Supplier<T> work) {
    Later<?> all = of(0);
    for (Later<?> part : needed) {
      all = all.then(known -> part);
    }
    return all.map(known -> work.get());
  }

  void settle(Supplier<T> result) {
    outcome = result;
    waiting.forEach(Runnable::run);
    waiting.clear();
  }

  private void whenKnown(Runnable work) {
    if (outcome == null) {
      waiting.add(work);
    } else {
      work.run();
    }
  }

  public static <T> Later<T> failed(NumericalFailure failure) {
    Later<T> later = new Later<>(null);
    later.settle(
        () -> {
          throw failure;
        });
    return later;
  }

  /**
   * Chains a step that may ask further questions, but must not wait for their answers. A numerical
   * failure in the step concerns only callers that need its answer, and so is thrown by {@link
   * #get}.
   */
  public <U> Later<U> then(Function<T, Later<U>> next) {
    return continued(next, Later::failed);
  }

  /** This answer, or the one that {@code instead} gives after a numerical failure. */
  public Later<T> recover(Function<NumericalFailure, Later<T>> instead) {
    return continued(Later::of, instead);
  }

  private <U> Later<U> continued(
      Function<T, Later<U>> next, Function<NumericalFailure, Later<U>> instead) {
    if (outcome != null) {
      try {
        return next.apply(outcome.get());
      } catch (NumericalFailure failure) {
        return instead.apply(failure);
      }
    }
    Later<U> result = new Later<>(source);
    waiting.add(
        () -> {
          Later<U> inner = continued(next, instead);
          inner.whenKnown(() -> result.settle(inner::get));
        });
    return result;
  }

  public <U> Later<U> map(Function<T, U> change) {
    return then(value -> of(change.apply(value)));
  }

  public <U, V> Later<V> and(Later<U> other, BiFunction<T, U, V> both) {
    return then(first -> other.map(second -> both.apply(first, second)));
  }

  /** Runs passes until the answer is known. */
  public T get() {
    while (outcome == null) {
      requireNonNull(source).answerAll();
    }
    return outcome.get();
  }
}

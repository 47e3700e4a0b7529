package dev.spscore.support;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;

/** Lazy steps on iterators. A stream's iterator would hold more than one item's results. */
public final class Iterators {
  private Iterators() {}

  /** The results of the step for every item in turn, holding only one item's results at a time. */
  public static <T, U> Iterator<U> flatMap(Iterator<T> items, Function<T, Iterator<U>> step) {
    return new Iterator<>() {
      private Iterator<U> current = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && items.hasNext()) {
          current = Collections.emptyIterator();
          current = step.apply(items.next());
        }
        return current.hasNext();
      }

      @Override
      public U next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return current.next();
      }
    };
  }
}

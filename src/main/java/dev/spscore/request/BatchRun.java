package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.formula.Formula;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.model.FittedSample;
import dev.spscore.model.Sample;
import dev.spscore.sample.OutcomeSamples;
import dev.spscore.sample.Provenance;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.Samples;
import dev.spscore.sample.SharedTable;
import dev.spscore.sample.Subsample;
import dev.spscore.sample.TableSource;
import dev.spscore.shard.ClusterJobs;
import dev.spscore.shard.LargeTable;
import dev.spscore.shard.ShardedSamples;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Runs some work on the regression of each subsample and outcome. A regression that is refused does
 * not stop the others.
 */
public final class BatchRun<T> {
  private final List<Batch.Part<T>> parts = new ArrayList<>();
  private final Notes notes = new Notes();
  private final Formula formula;
  private final List<Integer> outcomes;

  private BatchRun(Formula formula) {
    this.formula = formula;
    outcomes = Lists.of(formula.outcomes().size(), at -> at);
  }

  /**
   * Runs the work in memory or on shards, as the placement decides. With {@code onDataRows}, the
   * work fits the regression again, so the shards must hold more than its least-squares fit.
   */
  public static <T> Batch<T> run(
      DataPlacement placement,
      boolean onDataRows,
      BiFunction<Sample, Optional<Provenance>, T> inMemory,
      BiFunction<FittedSample, Optional<Provenance>, T> sharded) {
    return placement.run(
        asked -> new BatchRun<T>(asked.formula()).inMemory(asked, inMemory),
        route -> new BatchRun<T>(route.asked().formula()).onShards(route, onDataRows, sharded));
  }

  private Batch<T> inMemory(SampleInputs asked, BiFunction<Sample, Optional<Provenance>, T> work) {
    String by = asked.uses().by();
    if (by == null && outcomes.size() == 1) {
      // A single regression needs no shared table, so nothing holds on to the table.
      attempt(Optional.empty(), outcomes, () -> Samples.build(asked), work);
      return finish(List.of(Optional.empty()));
    }
    SharedTable shared = new SharedTable(asked);
    Table table = shared.table();
    List<Optional<Subsample>> subsamples =
        by == null
            ? List.of(Optional.empty())
            : Lists.map(Subsample.all(table, by, Subsample.count(table, by), notes), Optional::of);
    for (Optional<Subsample> subsample : subsamples) {
      TableSource data = subsample.map(own -> own.of(shared)).orElse(shared);
      int[] rows =
          subsample.map(own -> own.rows(table)).orElseGet(() -> Indices.upTo(table.rows()));
      for (List<Integer> alike : shared.outcomesAlike(formula, rows)) {
        together(
            alike,
            some ->
                attempt(
                    subsample,
                    some,
                    () -> Samples.build(asked.with(data, formula.only(some))),
                    work));
      }
    }
    return finish(subsamples);
  }

  private Batch<T> onShards(
      ShardRoute given,
      boolean onDataRows,
      BiFunction<FittedSample, Optional<Provenance>, T> work) {
    String by = given.asked().uses().by();
    boolean readsOnce = given.large().isEmpty() && (by != null || outcomes.size() > 1);
    SampleInputs asked =
        readsOnce ? given.asked().with(new SharedTable(given.asked()), formula) : given.asked();
    ShardRoute whole = given.with(asked, table -> table);
    List<Optional<Subsample>> subsamples =
        by == null ? List.of(Optional.empty()) : Lists.map(subsamples(whole, by), Optional::of);
    for (Optional<Subsample> subsample : subsamples) {
      TableSource data = subsample.map(own -> own.of(asked.data())).orElse(asked.data());
      together(
          outcomes,
          some -> {
            ShardRoute route =
                whole.with(
                    asked.with(data, formula.only(some)),
                    table -> subsample.map(table::only).orElse(table));
            Notes told = new Notes();
            LargeTable table = route.table(told);
            try (ClusterJobs cluster = route.cluster(table)) {
              return attempt(
                  subsample,
                  some,
                  () ->
                      ShardedSamples.build(
                          cluster, route.asked(), table, route.edges(), onDataRows, told),
                  work);
            }
          });
    }
    return finish(subsamples);
  }

  private List<Subsample> subsamples(ShardRoute route, String by) {
    LargeTable table = route.table(new Notes());
    try (ClusterJobs cluster = route.cluster(table)) {
      return table.subsamples(cluster, by, notes);
    }
  }

  /** Tries the outcomes on one shared design, and if they cannot share one, each by itself. */
  private void together(List<Integer> some, Predicate<List<Integer>> attempt) {
    if (!attempt.test(some) && some.size() > 1) {
      some.forEach(outcome -> together(List.of(outcome), attempt));
    }
  }

  /**
   * Prepares the outcomes together and runs the work on each. Returns false if several could not be
   * prepared together, which may be the fault of just one.
   */
  private <S> boolean attempt(
      Optional<Subsample> subsample,
      List<Integer> some,
      Supplier<OutcomeSamples<S>> preparation,
      BiFunction<S, Optional<Provenance>, T> work) {
    OutcomeSamples<S> samples;
    try {
      samples = preparation.get();
    } catch (ShardedSamples.RowsDiffer differ) {
      notes.add(
          "The outcomes are missing in different rows, so the data were read and sharded once for each.");
      return false;
    } catch (InputException refusal) {
      if (some.size() == 1) {
        refuse(subsample, some.get(0), refusal);
      }
      return some.size() == 1;
    }
    for (int at = 0; at < some.size(); at++) {
      try {
        parts.add(
            new Batch.Part<>(
                formula.outcomes().get(some.get(at)),
                subsample,
                Optional.of(work.apply(samples.fitted().apply(at), samples.provenance())),
                Optional.empty()));
      } catch (InputException refusal) {
        refuse(subsample, some.get(at), refusal);
      } catch (NumericalFailure failure) {
        refuse(subsample, some.get(at), failure.asRefusal());
      }
    }
    return true;
  }

  private void refuse(Optional<Subsample> subsample, int outcome, InputException refusal) {
    if (Heap.isShortage(refusal)) {
      throw refusal;
    }
    parts.add(
        new Batch.Part<>(
            formula.outcomes().get(outcome), subsample, Optional.empty(), Optional.of(refusal)));
  }

  private Batch<T> finish(List<Optional<Subsample>> subsamples) {
    parts.sort(
        Comparator.<Batch.Part<T>>comparingInt(part -> formula.outcomes().indexOf(part.outcome()))
            .thenComparingInt(part -> subsamples.indexOf(part.subsample())));
    Batch<T> batch = new Batch<>(List.copyOf(parts), notes.list());
    if (batch.results().isEmpty()) {
      InputException first = parts.get(0).refusal().orElseThrow();
      throw parts.size() == 1
          ? first
          : new InputException(
              "None of the %s could be run. For %s: %s"
                  .formatted(
                      Text.count(parts.size(), "regression"),
                      batch.label(parts.get(0)),
                      first.getMessage()),
              first);
    }
    return batch;
  }
}

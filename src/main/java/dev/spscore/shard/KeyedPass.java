package dev.spscore.shard;

import dev.spscore.engine.Accumulator;
import dev.spscore.engine.Block;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.KeyedSums;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A pass that has questions by key. Each such question has {@code buckets} buckets, at addresses of
 * their own. The sums that are already known travel to the addresses after all buckets.
 */
record KeyedPass(List<Accumulator.Fed<?>> ofShards, List<KeyedSums<?>> keyed, int buckets)
    implements Serializable {
  Totals run(ClusterJobs cluster, Distributed<Block> shards, String purpose) {
    Distributed<Inbox> sent = cluster.deliver(buckets, List.of(shards.flatMap(this::post)));
    int rounds = keyed.stream().mapToInt(sums -> sums.regroup().size()).max().orElse(0);
    for (int at = 0; at < rounds; at++) {
      int round = at;
      sent = cluster.deliver(buckets, List.of(sent.flatMap(inbox -> regroup(inbox, round))));
    }
    return sent.sum(purpose, this::add);
  }

  private List<ShuffleBlock> post(Block shard) {
    Totals totals = new Totals();
    ofShards.forEach(sums -> sums.add(shard, totals));
    List<ShuffleBlock> parcels = new ArrayList<>(List.of(known(shard.number(), totals)));
    for (int question = 0; question < keyed.size(); question++) {
      parcels.addAll(post(question, shard.number(), keyed.get(question).entries().on(shard)));
    }
    return parcels;
  }

  private ShuffleBlock known(int sender, Totals totals) {
    return ShuffleBlock.ofObject(keyed.size() * buckets + sender % buckets, 0, totals);
  }

  /**
   * Sends a question's entries to its buckets. The first bucket always gets a parcel, so that no
   * question goes without an answer.
   */
  private List<ShuffleBlock> post(int question, int sender, Keyed entries) {
    List<Keyed> parts = entries.split(buckets);
    return Lists.of(
        Indices.where(buckets, bucket -> bucket == 0 || parts.get(bucket).size() > 0),
        bucket -> ShuffleBlock.ofObject(question * buckets + bucket, sender, parts.get(bucket)));
  }

  private static Keyed entries(Inbox bucket) {
    return Keyed.concat(
        Lists.map(
            bucket.inOrderOfTags(),
            parcel -> Packing.unpack(parcel, ShuffleBlock.HEADER, Keyed.class)));
  }

  private List<ShuffleBlock> regroup(Inbox inbox, int round) {
    int question = inbox.address() / buckets;
    if (question < keyed.size() && round < keyed.get(question).regroup().size()) {
      return post(
          question,
          inbox.address() % buckets,
          keyed.get(question).regroup().get(round).apply(entries(inbox)));
    }
    Totals totals = new Totals();
    add(inbox, totals);
    return List.of(known(inbox.address(), totals));
  }

  private void add(Inbox inbox, Totals totals) {
    int question = inbox.address() / buckets;
    if (question < keyed.size()) {
      keyed.get(question).add(entries(inbox), totals);
    } else {
      inbox.objects(0, Totals.class).forEach(totals::merge);
    }
  }
}

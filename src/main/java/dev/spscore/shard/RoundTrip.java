package dev.spscore.shard;

import dev.spscore.engine.Block;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Each shard asks about some keys, the bucket of each key answers, and the shard takes the answers
 * in. The shard travels along: reading it twice would double a query's plan with every trip.
 *
 * @param addresses the number of addresses, which serve both the shards and the buckets
 * @param width the number of words in a question, whose first word is its key
 */
record RoundTrip(int addresses, int width, int answerWidth, Answerer answerer, Taker taker)
    implements Serializable {
  private static final int ITSELF = -1;

  /** A shard with its questions. The shard must be alone at the address of its number. */
  record Asking(Block shard, Records questions) {}

  /**
   * Answers each of the questions in one bucket, given the bucket's number and all its questions.
   */
  @FunctionalInterface
  interface Answerer extends Serializable {
    Records answer(int bucket, Records questions);
  }

  /** Takes the answers into a shard. They come in the order of the shard's questions. */
  @FunctionalInterface
  interface Taker extends Serializable {
    Block take(Block shard, Records answers);
  }

  /** A shard that waits for its answers, which will come for its questions in {@code order}. */
  private record Waiting(Block shard, int[] order) implements Serializable {}

  Distributed<Block> run(ClusterJobs cluster, Distributed<Asking> shards) {
    Distributed<Inbox> buckets = cluster.deliver(addresses, List.of(shards.flatMap(this::ask)));
    return cluster.deliver(addresses, List.of(buckets.flatMap(this::answer))).flatMap(this::take);
  }

  private List<ShuffleBlock> ask(Asking asking) {
    int number = asking.shard.number();
    int[] buckets =
        Indices.of(
            asking.questions.size(), at -> Keys.scatter(asking.questions.get(at, 0), addresses));
    Waiting waiting = new Waiting(asking.shard, Indices.sortedBy(buckets));
    return Lists.concat(
        asking.questions.post(number, buckets),
        List.of(ShuffleBlock.ofObject(number, ITSELF, waiting)));
  }

  private List<ShuffleBlock> answer(Inbox bucket) {
    List<ShuffleBlock> parcels =
        new ArrayList<>(
            Lists.map(bucket.parcels().getOrDefault(ITSELF, List.of()), ShuffleBlock::new));
    Records answers =
        answerer.answer(bucket.address(), ShuffleBlock.records(bucket.inOrderOfTags(), width));
    int from = 0;
    for (Map.Entry<Integer, List<byte[]>> sender : bucket.parcels().tailMap(0).entrySet()) {
      int to = from + new ShuffleBlock(sender.getValue().get(0)).records();
      parcels.add(ShuffleBlock.of(sender.getKey(), bucket.address(), answers.slice(from, to)));
      from = to;
    }
    return parcels;
  }

  private List<Block> take(Inbox inbox) {
    Records answers = ShuffleBlock.records(inbox.inOrderOfTags(), answerWidth);
    return Lists.map(
        inbox.objects(ITSELF, Waiting.class),
        own -> taker.take(own.shard, answers.pick(Indices.inverse(own.order, own.order.length))));
  }
}

package dev.spscore.shard;

import dev.spscore.numeric.Totals;
import java.io.Serializable;
import java.util.List;

/**
 * A question about the data's keys that no piece can answer alone. Each piece sends what concerns a
 * key to that key's bucket, and each bucket adds what it finds. Several surveys share one shuffle,
 * each under tags of its own.
 */
interface Survey extends Serializable {
  /** The number of buckets. With two billion rows, a bucket's ids take 64 MB. */
  int BUCKETS = 1 << 8;

  // The first tag of each kind of parcel.
  int FINDINGS = 0;
  int IDS = 1;
  int IDS_ALONE = 2;
  int HASHES = 3;
  int LEVELS = 1 << 10;
  int LABELS = 1 << 20;

  List<ShuffleBlock> post(Chunk chunk);

  void count(Inbox bucket, Totals found);

  /** Takes the survey in a pass of its own. */
  default Totals take(ScannedTable scanned, String what) {
    return scanned.cluster.survey(scanned.chunks().flatMap(this::post)).sum(what, this::count);
  }

  record All(List<Survey> surveys) implements Survey {
    @Override
    public List<ShuffleBlock> post(Chunk chunk) {
      return surveys.stream().flatMap(survey -> survey.post(chunk).stream()).toList();
    }

    @Override
    public void count(Inbox bucket, Totals found) {
      surveys.forEach(survey -> survey.count(bucket, found));
    }
  }
}

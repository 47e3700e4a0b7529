package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.weights.Links;
import dev.spscore.option.Match;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pairs the units of a weights source with those of the data, or says why that is not safe. */
final class Join {
  private final Links links;
  private final Labels theirs;
  private final Units units;
  private final Notes notes;

  Join(Links links, Units units, Notes notes) {
    this.links = links;
    this.units = units;
    this.notes = notes;
    theirs = links.labels();
  }

  /**
   * For each label of the source, the data's unit, or −1. The kept units must all be accounted for.
   */
  int[] pair(@Nullable Match match, int[] kept) {
    int[] unitOfLabel = choose(match, kept);
    new JoinChecks(links, units, unitOfLabel, notes).run(match);
    return unitOfLabel;
  }

  private int[] choose(@Nullable Match match, int[] kept) {
    boolean ordered = units.table().ordered();
    if (!units.hasIds() && (match == Match.ID || !ordered)) {
      throw new InputException(
          "To pair %s with %s, name the id column with --id."
              .formatted(links.source(), units.source()));
    }
    if (match == Match.POSITION && !ordered) {
      throw new InputException(
          "The rows of "
              + units.source()
              + " have no order, so the weights cannot be matched by position. Match them by id.");
    }
    String rows = "the rows of " + units.source();
    if (match == Match.POSITION || !units.hasIds()) {
      return byPosition(Indices.upTo(units.count()), match == Match.POSITION, rows);
    }
    boolean named = links.naming() == Links.Naming.IDS;
    if (named
        || (links.naming() == Links.Naming.DEFAULT_NAMES
            && (match == Match.ID || !ordered || links.idColumn().equalsIgnoreCase(units.id()))
            && idsCount())) {
      return byId(kept);
    }
    if (match == Match.ID || !ordered) {
      return byPosition(units.order(), true, "the ids in increasing order");
    }
    boolean counted =
        units.labels().countsWithin(1, units.count())
            || units.labels().countsWithin(0, units.count());
    boolean sorted = Arrays.equals(units.order(), Indices.upTo(units.count()));
    if (counted && !sorted) {
      throw new InputException(
          "%s has no ids of its own, and the ids in %s count the units in another order than the rows. Say which order the matrix follows: --match id or --match position."
              .formatted(links.source(), units.source()));
    }
    if (links.naming() == Links.Naming.DEFAULT_NAMES
        && links.declaredUnits() > units.count()
        && idsCount()) {
      return byId(kept);
    }
    if (!sorted) {
      notes.add(
          "%s has no ids, and the rows of %s are not sorted by id. It was taken to follow the order in which the units first appear; if it follows the sorted ids, as in Stata and splm, give --match id."
              .formatted(links.source(), units.source()));
    }
    return byPosition(Indices.upTo(units.count()), true, rows);
  }

  /** Whether the data's ids are among the source's row numbers. */
  private boolean idsCount() {
    return units.labels().countsWithin((int) theirs.number(0), links.declaredUnits());
  }

  private int[] byPosition(int[] unitAt, boolean mayUseRecordOrder, String what) {
    int count = units.count();
    if (links.declaredUnits() >= 0 && links.declaredUnits() != count) {
      throw new InputException(
          "%s has %s, but %s has %s, so they cannot be matched by position.%s"
              .formatted(
                  links.source(),
                  Text.count(links.declaredUnits(), "unit"),
                  units.source(),
                  Text.whole(count),
                  links.naming() == Links.Naming.IDS ? " Match them by id with --id." : ""));
    }
    boolean fromOne = theirs.countsWithin(1, count);
    boolean fromZero = links.naming() != Links.Naming.POSITIONS && theirs.countsWithin(0, count);
    int[] records = links.records();
    int[] position = new int[theirs.size()];
    if (fromOne != fromZero) {
      Arrays.setAll(position, label -> (int) theirs.number(label) - (fromOne ? 1 : 0));
    } else if (records != null && mayUseRecordOrder) {
      position = Indices.inverse(records, theirs.size());
    } else {
      String doubt = fromOne ? "could be counted from 0 or from 1" : "are not row numbers";
      throw new InputException(
          "%s names its units %s, which %s. Name the data's id column with --id."
              .formatted(links.source(), theirs.examples(label -> true), doubt));
    }
    notes.add("The units of " + links.source() + " were matched by position, to " + what + ".");
    return Indices.lookUp(unitAt, position);
  }

  private int[] byId(int[] kept) {
    int[] unitOfLabel = Indices.of(theirs.size(), label -> units.labels().find(theirs, label));
    if (matched(unitOfLabel) < Math.min(theirs.size(), units.count())) {
      matchAsNumbers(unitOfLabel);
    }
    int[] labelOfUnit = Indices.inverse(unitOfLabel, units.count());
    int[] absent = Indices.where(kept, unit -> labelOfUnit[unit] < 0);
    long extra = theirs.size() - matched(unitOfLabel);
    boolean roomForIslands =
        links.records() == null
            && (links.declaredUnits() < 0
                || links.declaredUnits() >= theirs.size() + absent.length);
    Unmatched.judge(
        units.source(),
        units.count(),
        new Unmatched(absent.length, () -> units.names(absent)),
        links.source(),
        new Unmatched(extra, () -> theirs.examples(label -> unitOfLabel[label] < 0)),
        roomForIslands,
        notes);
    return unitOfLabel;
  }

  static long matched(int[] unitOfLabel) {
    return Arrays.stream(unitOfLabel).filter(unit -> unit >= 0).count();
  }

  private void matchAsNumbers(int[] unitOfLabel) {
    Map<BigDecimal, Integer> byNumber = new HashMap<>();
    for (int unit = 0; unit < units.count(); unit++) {
      BigDecimal number = units.labels().exactNumber(unit).orElse(null);
      if (number != null) {
        byNumber.merge(number, unit, (first, second) -> -1);
      }
    }
    int[] labelOfUnit = Indices.inverse(unitOfLabel, units.count());
    String example = null;
    for (int label = 0; label < unitOfLabel.length; label++) {
      Integer unit =
          unitOfLabel[label] >= 0
              ? null
              : theirs.exactNumber(label).map(byNumber::get).orElse(null);
      if (unit != null) {
        if (unit < 0 || labelOfUnit[unit] >= 0) {
          throw new InputException(
              "The id %s in %s matches the data only as a number, and another id has the same number. Write the ids alike in both."
                  .formatted(Text.quote(theirs.text(label)), links.source()));
        }
        unitOfLabel[label] = unit;
        labelOfUnit[unit] = label;
        example =
            example != null
                ? example
                : Text.quote(theirs.text(label)) + " with " + units.name(unit);
      }
    }
    if (example != null) {
      notes.add(
          "The ids in %s match the data's only as numbers, and were matched so: %s, for example."
              .formatted(links.source(), example));
    }
  }
}

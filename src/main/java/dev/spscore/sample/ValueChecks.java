package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.formula.ModelFrame;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.LabelAudit;
import dev.spscore.io.table.NumberAudit;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Cores;
import dev.spscore.support.Indices;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Warns of labels and numbers that probably do not mean what they will be taken for. */
final class ValueChecks {
  private final SampleInputs request;
  private final Table table;
  private final Totals found = new Totals();
  private final Optional<String> roundedIds;

  /** Audits the ids at once, since rounded ids show up as repeats, which end the job. */
  ValueChecks(SampleInputs request, Units units) {
    this.request = request;
    table = units.table();
    String id = request.id();
    if (id == null) {
      roundedIds = Optional.empty();
      return;
    }
    LabelAudit audit = new LabelAudit(table.spelling(id), found);
    audit.inspect(table.column(id), units.labels());
    // In a cross-section each row is a unit of its own, however alike two ids are.
    if (request.time() != null) {
      audit.compare(units.labels());
    }
    roundedIds = audit.rounding();
  }

  /** Adds the likely cause to a refusal of the ids, if they seem to have been rounded. */
  InputException explained(InputException refusal) {
    return roundedIds
        .map(cause -> new InputException(refusal.getMessage() + " " + cause, refusal))
        .orElse(refusal);
  }

  /**
   * Audits the labels and numbers of the given rows. Call it after the formula's numbers are read.
   */
  Notes finish(ModelFrame frame, int[] rows) {
    // In the table's order the cells are read several times as fast.
    BitSet used = new BitSet(table.rows());
    for (int at = 0; at < rows.length && rows.length < table.rows(); at++) {
      used.set(rows[at]);
    }
    int[] inTableOrder =
        rows.length < table.rows()
            ? Indices.where(table.rows(), used::get)
            : Indices.upTo(rows.length);
    List<String> names = request.labelColumns(table, frame);
    Cores.map(
            names.size() + 1,
            at -> {
              Totals own = new Totals();
              if (at == names.size()) {
                frame.auditNumbers(inTableOrder, own);
                return own;
              }
              Column column = table.column(names.get(at));
              Labels labels = Categories.of(column, inTableOrder).labels();
              LabelAudit audit = new LabelAudit(names.get(at), own);
              audit.inspect(column, labels);
              audit.compare(labels);
              return own;
            })
        .forEach(found::merge);
    Notes notes = new Notes();
    LabelAudit.tell(found, notes);
    NumberAudit.tell(found, notes);
    return notes;
  }
}

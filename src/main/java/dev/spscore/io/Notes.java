package dev.spscore.io;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the readers assumed or changed, in order, for the report. */
public final class Notes {
  private final Set<String> notes = new LinkedHashSet<>();

  public void add(String note) {
    notes.add(note);
  }

  public void addAll(Collection<String> more) {
    notes.addAll(more);
  }

  public List<String> list() {
    return List.copyOf(notes);
  }
}

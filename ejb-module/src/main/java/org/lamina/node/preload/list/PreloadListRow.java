package org.lamina.node.preload.list;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.audit.Actor;
import org.lamina.node.database.SqlText;

/** A row of {@code preload_list}. */
@Entity
@Table(name = "preload_list")
class PreloadListRow {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  long id;

  String name;
  Instant givenAt;
  String givenBy;
  String givenFrom;
  String notes;
  @Nullable String withdrawnBy;
  @Nullable String withdrawnFrom;

  PreloadListRow() {}

  PreloadListRow(String name, List<String> notes, Actor actor) {
    this.name = SqlText.clean(name, 255);
    this.notes = SqlText.clean(String.join("\n", notes), 4096);
    givenAt = Instant.now();
    givenBy = SqlText.clean(actor.user(), 1024);
    givenFrom = actor.address();
  }

  void withdraw(Actor actor) {
    withdrawnBy = SqlText.clean(actor.user(), 1024);
    withdrawnFrom = actor.address();
  }

  /** In whose name its rows are worked off. */
  Actor actor() {
    return withdrawnBy == null || withdrawnFrom == null
        ? new Actor(givenBy, givenFrom)
        : new Actor(withdrawnBy, withdrawnFrom);
  }

  /** The list's summary, given how many of its rows are in each state. */
  PreloadList toList(Map<String, Integer> counts) {
    return new PreloadList(
        id,
        name,
        givenAt,
        givenBy,
        notes.lines().toList(),
        withdrawnBy != null,
        counts.values().stream().mapToInt(Integer::intValue).sum(),
        counts.getOrDefault("waiting", 0) + counts.getOrDefault("withdrawing", 0),
        counts.getOrDefault("ordered", 0),
        counts.getOrDefault("failed", 0));
  }
}

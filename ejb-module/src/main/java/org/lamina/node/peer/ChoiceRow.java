package org.lamina.node.peer;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import org.lamina.node.planner.snapshot.Choice;

/** A row of {@code choice}. */
@Entity
@Table(name = "choice")
class ChoiceRow {
  /** Its primary key. */
  @Embeddable
  record Key(@Column(name = "viewing_id") UUID viewing, int number) {}

  @EmbeddedId Key key;
  Instant chosenAt;
  @Embedded RunColumns blocks;
  boolean ahead;
  String way;
  String source;
  String name;
  String reason;

  ChoiceRow() {}

  ChoiceRow(Choice choice) {
    key = new Key(choice.viewing(), choice.number());
    chosenAt = choice.at();
    blocks = RunColumns.of(choice.blocks());
    ahead = choice.ahead();
    way = choice.way().name().toLowerCase(Locale.ROOT);
    source = choice.source().name().toLowerCase(Locale.ROOT);
    name = choice.name();
    reason = choice.reason();
  }

  Choice toChoice() {
    return new Choice(
        key.viewing(),
        key.number(),
        chosenAt,
        blocks.toRun(),
        ahead,
        Choice.Way.valueOf(way.toUpperCase(Locale.ROOT)),
        Choice.Source.valueOf(source.toUpperCase(Locale.ROOT)),
        name,
        reason);
  }
}

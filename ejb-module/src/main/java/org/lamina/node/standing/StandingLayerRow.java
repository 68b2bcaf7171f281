package org.lamina.node.standing;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.util.UUID;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.Standing;

/** A row of {@code standing_layer}. */
@Entity
@Table(name = "standing_layer")
class StandingLayerRow {
  @Embeddable
  record Key(@Column(name = "title_id") UUID title, String member, int layer)
      implements Serializable {}

  @EmbeddedId Key key;
  double popularity;
  double weightedHit;
  double layerWeighted;
  boolean locked;

  StandingLayerRow() {}

  StandingLayerRow(UUID title, Standing.Layer layer) {
    key = new Key(title, ThisMember.NAME, layer.layer());
    popularity = layer.popularity();
    weightedHit = layer.weightedHit();
    layerWeighted = layer.layerWeighted();
    locked = layer.locked();
  }
}

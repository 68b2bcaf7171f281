package org.lamina.node.preload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.audit.Actor;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.JsonText;

class ForwardedOrderTest {
  private static final TitleName NAME = new TitleName("videos", "a%20b.mp4?c=d");
  private static final Actor ANN = new Actor("ann", "10.0.0.1");
  private static final PreloadOrder ORDER =
      new PreloadOrder(NAME, MediaTime.ofSeconds(7000), true, false);

  @Test
  void theOwnerTakesTheOrderInItsGiversNameAndReturnsThePreload() throws Refusal {
    var preload =
        new Preload(
            new UUID(0, 1),
            NAME,
            MediaTime.ofSeconds(7000),
            true,
            Preload.State.RUNNING,
            1 / 3.0,
            "");
    List<Object> seen = new ArrayList<>();
    Preload returned =
        forward(
            order -> {
              seen.addAll(List.of(order, Actor.current()));
              return preload;
            });
    assertThat(returned).isEqualTo(preload);
    assertThat(seen).containsExactly(ORDER, ANN);
    assertThat(Actor.current()).isEqualTo(Actor.NODE);
  }

  @Test
  void theGiverGetsWhatTheOwnerThrew() {
    assertThatThrownBy(
            () ->
                forward(
                    order -> {
                      throw new Refusal(Refusal.Kind.NOT_FOUND, "no title");
                    }))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.kind()).isEqualTo(Refusal.Kind.NOT_FOUND))
        .hasMessage("no title");
    assertThatThrownBy(
            () ->
                forward(
                    order -> {
                      throw new Conflict("changed");
                    }))
        .isInstanceOf(Conflict.class)
        .hasMessage("changed");
    assertThatThrownBy(
            () ->
                forward(
                    order -> {
                      throw new InvalidSetting("live");
                    }))
        .isInstanceOf(InvalidSetting.class)
        .hasMessage("live");
  }

  private static Preload forward(ForwardedOrder.Taker owner) throws Refusal {
    var arrived = JsonText.parse(JsonText.of(new ForwardedOrder(ORDER, ANN)), ForwardedOrder.class);
    return JsonText.parse(JsonText.of(arrived.takeWith(owner)), ForwardedOrder.Outcome.class)
        .orThrow();
  }
}

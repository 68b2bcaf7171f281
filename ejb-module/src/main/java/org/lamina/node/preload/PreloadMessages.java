package org.lamina.node.preload;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.audit.Actor;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;

/** Orders, preloads and refusals as the strings that members send each other. */
final class PreloadMessages {
  private static final int PER_PRELOAD = 8;
  private static final String REFUSED = "refused";
  private static final String INVALID = "invalid";
  private static final String CONFLICT = "conflict";

  /** Places an order. */
  interface Placing {
    Preload place() throws Refusal;
  }

  private PreloadMessages() {}

  /** Ends with who gives it, for the audit trail of the member that takes it. */
  static List<String> of(PreloadOrder order) {
    return List.of(
        order.name().origin(),
        order.name().path(),
        order.until() == null ? "" : Long.toString(order.until().micros()),
        Boolean.toString(order.offPeak()),
        Boolean.toString(order.pin()),
        Actor.current().user(),
        Actor.current().address());
  }

  static Actor giver(List<String> order) {
    return new Actor(order.get(5), order.get(6));
  }

  static PreloadOrder order(List<String> words) {
    return new PreloadOrder(
        new TitleName(words.get(0), words.get(1)),
        words.get(2).isEmpty() ? null : new MediaTime(Long.parseLong(words.get(2))),
        Boolean.parseBoolean(words.get(3)),
        Boolean.parseBoolean(words.get(4)));
  }

  static List<String> of(Preload preload) {
    return List.of(
        preload.title().toString(),
        preload.name().origin(),
        preload.name().path(),
        Long.toString(preload.until().micros()),
        Boolean.toString(preload.offPeak()),
        preload.state().name(),
        Double.toString(preload.progress()),
        preload.cause());
  }

  static List<Preload> preloads(List<String> words) {
    List<Preload> preloads = new ArrayList<>();
    for (int at = 0; at < words.size(); at += PER_PRELOAD) {
      preloads.add(
          new Preload(
              UUID.fromString(words.get(at)),
              new TitleName(words.get(at + 1), words.get(at + 2)),
              new MediaTime(Long.parseLong(words.get(at + 3))),
              Boolean.parseBoolean(words.get(at + 4)),
              Preload.State.valueOf(words.get(at + 5)),
              Double.parseDouble(words.get(at + 6)),
              words.get(at + 7)));
    }
    return preloads;
  }

  static List<String> outcomeOf(Placing placing) {
    try {
      return of(placing.place());
    } catch (Refusal e) {
      return List.of(REFUSED, e.getMessage(), e.kind().name());
    } catch (InvalidSetting e) {
      return List.of(INVALID, String.valueOf(e.getMessage()));
    } catch (Conflict e) {
      return List.of(CONFLICT, String.valueOf(e.getMessage()));
    }
  }

  /** Returns or throws what the placing did. */
  static Preload outcome(List<String> words) throws Refusal {
    return switch (words.get(0)) {
      case REFUSED -> throw new Refusal(Refusal.Kind.valueOf(words.get(2)), words.get(1));
      case INVALID -> throw new InvalidSetting(words.get(1));
      case CONFLICT -> throw new Conflict(words.get(1));
      default -> preloads(words).get(0);
    };
  }
}

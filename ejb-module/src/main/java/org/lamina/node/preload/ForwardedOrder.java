package org.lamina.node.preload;

import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.node.audit.Actor;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;

/**
 * An order on its way to the member that owns its title.
 *
 * @param giver for that member's audit trail
 */
public record ForwardedOrder(PreloadOrder order, Actor giver) {
  /** Takes an order on this member. */
  interface Taker {
    Preload take(PreloadOrder order) throws Refusal;
  }

  /**
   * The owner's answer: the preload, or else the message of what it threw.
   *
   * @param refusal the kind of a {@link Refusal}
   * @param conflict whether it was a {@link Conflict}; with neither, it was an {@link
   *     InvalidSetting}
   */
  public record Outcome(
      @Nullable Preload preload, String message, Refusal.@Nullable Kind refusal, boolean conflict) {
    Preload orThrow() throws Refusal {
      if (preload != null) {
        return preload;
      }
      if (refusal != null) {
        throw new Refusal(refusal, message);
      }
      throw conflict ? new Conflict(message) : new InvalidSetting(message);
    }
  }

  Outcome takeWith(Taker taker) {
    Actor.Turn turn = giver.begin();
    try {
      return new Outcome(taker.take(order), "", null, false);
    } catch (Refusal e) {
      return new Outcome(null, e.getMessage(), e.kind(), false);
    } catch (InvalidSetting | Conflict e) {
      return new Outcome(null, String.valueOf(e.getMessage()), null, e instanceof Conflict);
    } finally {
      turn.end();
    }
  }
}

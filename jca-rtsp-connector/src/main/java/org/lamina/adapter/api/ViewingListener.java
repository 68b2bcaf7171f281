package org.lamina.adapter.api;

import java.util.UUID;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** Admits viewings and records them. */
public interface ViewingListener {
  /** A viewer has set up a session. */
  void viewingStarted(UUID viewing, Title title, Viewer viewer) throws Refusal;

  /** Returns if a live source may be sent where anyone on the network can receive it. */
  void allowMulticast(TitleName name) throws Refusal;

  /**
   * A viewing is over, for the reason given in words. Returns once that is durable.
   *
   * @param failed whether the node broke it off, because it could not or might not go on
   */
  void viewingEnded(UUID viewing, DeliveryStats delivery, String cause, boolean failed);
}

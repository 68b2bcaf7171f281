package org.lamina.adapter.api;

import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;

/**
 * The message endpoint's interface: the adapter asks and tells the beans through it. Calls come on
 * worker threads, never on an event loop; those of one viewing, of one fill and of one peer come in
 * order.
 *
 * <p>Payara delivers only the methods that this interface itself declares, so the adapter wraps
 * each call of an inherited method in an {@link Event}.
 */
public interface RtspListener
    extends LookupListener, ViewingListener, ReadListener, FillListener, PeerListener {

  /** A call of one of the inherited methods. */
  interface Event {
    @Nullable Object callOn(RtspListener bean) throws Refusal;
  }

  /** Returns {@code event.callOn(this)}. */
  @Nullable Object onEvent(Event event) throws Refusal;
}

package org.lamina.rtsp.api;

/** The answer to a viewer's question about a title. */
public sealed interface Lookup {
  /** The node knows the title. */
  record Known(Title title) implements Lookup {}

  /** The origin has to describe it first. */
  record Ask(Upstream upstream) implements Lookup {}
}

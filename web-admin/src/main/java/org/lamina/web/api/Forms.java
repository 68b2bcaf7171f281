package org.lamina.web.api;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.node.origin.Origin;

/** Lets the console check what is typed just as the API checks a body. */
public final class Forms {
  private Forms() {}

  public static Origin origin(String name, Map<String, @Nullable Object> fields) {
    return new OriginForm(fields).toOrigin(name);
  }

  public static Peer peer(String name, Map<String, @Nullable Object> fields) {
    return new PeerForm(fields).toPeer(name);
  }
}

package org.lamina.adapter.source.origin;

import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Knows the origins that are peers too, at which a session is encrypted and shows a pass. */
public interface Parents {
  /** Empty if no peer is registered at the URL. Fails if that peer cannot prove itself. */
  Optional<CompletableFuture<Dialer.Encryption>> encryptionFor(URI url);
}

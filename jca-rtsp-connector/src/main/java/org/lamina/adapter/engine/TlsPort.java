package org.lamina.adapter.engine;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;

/**
 * Where viewers connect with TLS.
 *
 * @param certificate a PEM file of the site's certificate, followed by its issuers'
 * @param key a PEM file of its private key
 */
public record TlsPort(InetSocketAddress address, Path certificate, Path key) {

  SslContext context() throws IOException {
    try {
      return SslContextBuilder.forServer(certificate.toFile(), key.toFile()).build();
    } catch (IllegalArgumentException e) {
      throw new IOException(
          e.getMessage()
              + ". RTSPS needs a PEM certificate and its key as BEGIN PRIVATE KEY, which"
              + " `openssl pkey -in OLD -out NEW` makes of any other form",
          e);
    }
  }
}

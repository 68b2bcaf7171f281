package org.lamina.node.origin;

import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.net.URI;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.secret.Secret;
import org.lamina.node.secret.Vault;

/** A row of {@code origin}. */
@Entity
@Table(name = "origin")
public class OriginRow {
  @Id private String name;
  private String url;
  private @Nullable String username;

  /** In clear, if a member of an earlier version has written the row since this one started. */
  private @Nullable String password;

  private @Nullable String sealedPassword;

  @Embedded private OriginSettings settings;
  private UUID generation = UUID.randomUUID();

  protected OriginRow() {}

  OriginRow(Origin origin) {
    Credentials credentials = origin.upstream().credentials();
    name = origin.name();
    url = origin.upstream().url().toString();
    username = credentials == null ? null : credentials.username();
    sealedPassword =
        credentials == null
            ? null
            : Vault.ofNode().seal(Secret.ORIGIN_PASSWORD, name, credentials.password());
    settings = origin.settings();
  }

  public String name() {
    return name;
  }

  public Upstream upstream() {
    return settings.upstream(address());
  }

  OriginSettings settings() {
    return settings;
  }

  OriginUrl address() {
    String clear =
        password != null || sealedPassword == null
            ? password
            : Vault.ofNode().open(Secret.ORIGIN_PASSWORD, name, sealedPassword);
    return new OriginUrl(
        URI.create(url),
        username == null || clear == null ? null : new Credentials(username, clear));
  }

  /** Changes whenever the URL does. It is final only after {@link OriginTable#put}. */
  public UUID generation() {
    return generation;
  }

  void keepGenerationOf(OriginRow old) {
    generation = old.generation;
  }
}

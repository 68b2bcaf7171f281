package org.lamina.node.origin;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.adapter.api.Upstream.Transport;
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

  @Column(name = "sealed_password")
  private @Nullable String sealedPassword;

  private String transport;

  @Column(name = "max_sessions")
  private @Nullable Integer maxSessions;

  @Column(name = "bits_per_second")
  private @Nullable Long bitsPerSecond;

  private @Nullable String schedule;
  private @Nullable String link;

  @Column(name = "viewer_bits_per_second")
  private @Nullable Long viewerBitsPerSecond;

  @Column(name = "never_thin")
  private boolean neverThin;

  @Column(name = "token_parameters")
  private @Nullable String tokenParameters;

  @Column(name = "fill_speed")
  private @Nullable Integer fillSpeed;

  @Column(name = "lifetime_seconds")
  private @Nullable Long lifetimeSeconds;

  private UUID generation = UUID.randomUUID();

  protected OriginRow() {}

  public OriginRow(String name, Upstream upstream, @Nullable Integer maxSessions) {
    Credentials credentials = upstream.credentials();
    this.name = name;
    this.url = upstream.url().toString();
    this.username = credentials == null ? null : credentials.username();
    this.sealedPassword =
        credentials == null
            ? null
            : Vault.ofNode().seal(Secret.ORIGIN_PASSWORD, name, credentials.password());
    this.transport = upstream.transport().name().toLowerCase(Locale.ROOT);
    this.maxSessions = maxSessions;
    Dialect dialect = upstream.dialect();
    this.tokenParameters =
        dialect.tokenParameters().isEmpty() ? null : String.join(" ", dialect.tokenParameters());
    this.fillSpeed = dialect.fillSpeed() == 1 ? null : dialect.fillSpeed();
    this.lifetimeSeconds = dialect.lifetimeSeconds();
  }

  /** Sets what is about its link, and returns this row. */
  public OriginRow onLink(
      @Nullable Long bitsPerSecond, @Nullable String schedule, @Nullable String link) {
    this.bitsPerSecond = bitsPerSecond;
    this.schedule = schedule;
    this.link = link;
    return this;
  }

  /** Sets what is about its viewers, and returns this row. */
  public OriginRow forViewers(@Nullable Long viewerBitsPerSecond, boolean neverThin) {
    this.viewerBitsPerSecond = viewerBitsPerSecond;
    this.neverThin = neverThin;
    return this;
  }

  public String name() {
    return name;
  }

  public Upstream upstream() {
    String clear =
        password != null || sealedPassword == null
            ? password
            : Vault.ofNode().open(Secret.ORIGIN_PASSWORD, name, sealedPassword);
    return new Upstream(
        URI.create(url),
        username == null || clear == null ? null : new Credentials(username, clear),
        Transport.valueOf(transport.toUpperCase(Locale.ROOT)),
        new Dialect(
            tokenParameters == null ? List.of() : List.of(tokenParameters.split(" ", 0)),
            fillSpeed == null ? 1 : fillSpeed,
            lifetimeSeconds));
  }

  public @Nullable Integer maxSessions() {
    return maxSessions;
  }

  public @Nullable Long bitsPerSecond() {
    return bitsPerSecond;
  }

  public @Nullable String schedule() {
    return schedule;
  }

  public @Nullable String link() {
    return link;
  }

  public @Nullable Long viewerBitsPerSecond() {
    return viewerBitsPerSecond;
  }

  public boolean neverThin() {
    return neverThin;
  }

  /** New with each URL. It is settled once the row has been put. */
  public UUID generation() {
    return generation;
  }

  void succeed(OriginRow old) {
    generation = old.generation;
  }
}

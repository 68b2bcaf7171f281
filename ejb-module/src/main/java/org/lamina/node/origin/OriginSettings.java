package org.lamina.node.origin;

import jakarta.json.JsonValue;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Embeddable;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Pattern;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.settings.Between;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.JsonRecords;
import org.lamina.node.settings.Rate;

/**
 * All that an administrator sets on an origin but its address and login; null is the default. A
 * component is at once a column of {@code origin}, a field of the API and of its description, an
 * entry of the console's form, and a part of the audit's record and of the origin's version. Only
 * JSON-B and Hibernate call the constructor, so that a new component changes no caller.
 */
@Embeddable
public record OriginSettings(
    @Schema(
            enumeration = {"tcp", "udp", "http", "multicast"},
            defaultValue = "tcp")
        @Pattern(
            regexp = "tcp|udp|http|multicast",
            message = "must be one of: tcp, udp, http, multicast")
        String transport,
    @Schema(description = "The most RTSP sessions or fills to hold there at once") @Min(1)
        @Nullable Integer maxSessions,
    @Schema(description = "The budget of its link") @Rate @Nullable Long bitsPerSecond,
    @Schema(description = "Other budgets by time of day") @Nullable String schedule,
    @Schema(description = "The origin whose link it shares") @Nullable String link,
    @Schema(description = "The cap for each viewer") @Rate @Nullable Long viewerBitsPerSecond,
    @Schema(description = "Serves every frame, slowly if need be") boolean neverThin,
    @Schema(description = "Query parameters to keep out of names and logs")
        @Pattern(
            regexp = TOKEN + "(, " + TOKEN + "){0,15}",
            message = "must be up to 16 names of query parameters, such as: token, sig")
        @Convert(converter = OriginSettings.WithoutCommas.class)
        @Nullable String tokenParameters,
    @Schema(description = "Whether its answer to DESCRIBE settles a token")
        boolean describeChecksTokens,
    @Schema(description = "How many times real time a preload may ask for")
        @Between(min = 1, max = MAX_SPEED)
        @Nullable Integer fillSpeed,
    @Schema(description = "For how long its titles are served unchecked")
        @Between(min = 0, max = TEN_YEARS_SECONDS)
        @Nullable Long lifetimeSeconds,
    @Schema(description = "Makes it an S3 bucket: username is the access key, password its secret")
        @Pattern(regexp = "[A-Za-z0-9_-]{1,64}", message = "must be a region, such as: eu-west-1")
        @Nullable String region) {
  /** Beyond this, an origin's rounding of 8 kHz timestamps could move a frame by a millisecond. */
  private static final int MAX_SPEED = 8;

  private static final long TEN_YEARS_SECONDS = 315_360_000;
  private static final String TOKEN = "[A-Za-z0-9._~%-]{1,64}";

  /** Gives each value one spelling, so that equal settings are equal records. */
  public OriginSettings {
    transport = Objects.requireNonNullElse(transport, "tcp").toLowerCase(Locale.ROOT);
    schedule = schedule == null || schedule.replace(";", "").isBlank() ? null : schedule.strip();
    List<String> tokens = words(tokenParameters);
    tokenParameters = tokens.isEmpty() ? null : String.join(", ", tokens);
    fillSpeed = Objects.equals(fillSpeed, 1) ? null : fillSpeed;
  }

  /** The defaults, but for the given fields. */
  public static OriginSettings of(Map<String, ? extends @Nullable Object> fields) {
    return JsonRecords.read(OriginSettings.class, fields);
  }

  /**
   * The fields that the API and the audit show: those that have a value, and flags that are set.
   */
  public Map<String, Object> stated() {
    Map<String, Object> values = JsonRecords.values(this);
    values.values().removeIf(Boolean.FALSE::equals);
    return values;
  }

  /** Refuses what has no meaning for a web server. */
  public void requireNoneForRtsp() {
    if (fillSpeed != null || describeChecksTokens) {
      throw new InvalidSetting("fillSpeed and describeChecksTokens are for rtsp origins only");
    }
  }

  /** Without what was true only of the server at the old address. */
  OriginSettings forAnotherServer() {
    return of(
        JsonRecords.patch(
            this,
            Map.of(
                "transport",
                JsonValue.NULL,
                "maxSessions",
                JsonValue.NULL,
                "describeChecksTokens",
                JsonValue.NULL,
                "region",
                JsonValue.NULL)));
  }

  /** What the resource adapter needs to know. */
  Upstream upstream(OriginUrl address) {
    var way = Upstream.Transport.valueOf(transport.toUpperCase(Locale.ROOT));
    return new Upstream(address.url(), address.credentials(), way, dialect());
  }

  private Dialect dialect() {
    return new Dialect(
        words(tokenParameters),
        describeChecksTokens,
        Objects.requireNonNullElse(fillSpeed, 1),
        lifetimeSeconds,
        region);
  }

  private static List<String> words(@Nullable String text) {
    return text == null
        ? List.of()
        : Stream.of(text.split("[,\\s]+", 0)).filter(word -> !word.isEmpty()).distinct().toList();
  }

  /** The table has spaces alone between the names of tokens. */
  public static class WithoutCommas
      implements AttributeConverter<@Nullable String, @Nullable String> {
    @Override
    public @Nullable String convertToDatabaseColumn(@Nullable String names) {
      return names == null ? null : names.replace(",", "");
    }

    @Override
    public @Nullable String convertToEntityAttribute(@Nullable String column) {
      return column == null ? null : column.replace(" ", ", ");
    }
  }
}

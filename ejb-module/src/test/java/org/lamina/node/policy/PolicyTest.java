package org.lamina.node.policy;

import static java.util.Collections.singletonMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.lamina.node.settings.InvalidSetting;

class PolicyTest {
  private static final Policy CUSTOM = policy(1_000_000, "segment-lru", "none", 60);

  @Test
  void aPatchChangesOnlyItsFields() {
    Policy patched = CUSTOM.with(Map.of("cacheBytes", new BigDecimal("2.5e9")));
    assertThat(patched).isEqualTo(policy(2_500_000_000L, "segment-lru", "none", 60));
  }

  @Test
  void nullRestoresTheDefault() {
    Policy patched = CUSTOM.with(singletonMap("prefetchBlocks", null));
    assertThat(patched).isEqualTo(policy(1_000_000, "segment-lru", "none", 5));
  }

  @Test
  void everyFieldSurvivesBeingStoredAsText() {
    Map<String, String> stored = new HashMap<>();
    CUSTOM.values().forEach((name, value) -> stored.put(name, value.toString()));
    assertThat(PolicyTable.fromStored(stored)).isEqualTo(CUSTOM);
  }

  @Test
  void aFractionIsStoredAsJavaWritesIt() {
    Policy small =
        Policy.DEFAULT.with(Map.of("beta", new BigDecimal("0.0001"), "headPopularity", 2));

    assertThat(Policy.DEFAULT.changesTo(small))
        .extracting(PolicyChange.Field::after)
        .containsExactly("2.0", "1.0E-4");
    assertThat(PolicyTable.fromStored(Map.of("beta", "1.0E-4", "headPopularity", "2.0")))
        .isEqualTo(small);
  }

  @Test
  void storedFieldsMayBeMissingOrUnknown() {
    assertThat(PolicyTable.fromStored(Map.of("fromAnotherVersion", "1")))
        .isEqualTo(policy(10_000_000_000L, "default", "window", 5));
  }

  static Stream<Arguments> refusesAndNamesTheField() {
    return Stream.of(
        arguments("cacheBytes", 999_999, "at least 1000000"),
        arguments("cacheBytes", "2000000", "whole number"),
        arguments("cacheBytes", new BigDecimal("2000000.5"), "whole number"),
        arguments("cacheBytes", new BigDecimal("1e19"), "whole number"),
        arguments("cacheBytes", new BigDecimal("1e999999999"), "whole number"),
        arguments("replacement", "best", "default, rejaie, rejaie-heads"),
        arguments("prefetch", true, "a string"),
        arguments("prefetchBlocks", 0, "1 to 60"),
        arguments("prefetchBlocks", 61, "1 to 60"),
        arguments("prefetchBlocks", 4_294_967_301L, "whole number"),
        arguments("cachebytes", 2_000_000, "the fields are: cacheBytes"),
        arguments("highWaterPercent", 0, "from 1 to 100"),
        arguments("beta", 1.5, "above 0 and at most 1"),
        arguments("beta", new BigDecimal("1e999"), "a number"),
        arguments("adaptation", "true", "true or false"),
        arguments("offPeak", Map.of(), "a single value"),
        arguments("other", null, "not a field"));
  }

  @ParameterizedTest
  @MethodSource
  void refusesAndNamesTheField(String field, Object value, String cause) {
    assertThatThrownBy(() -> CUSTOM.with(singletonMap(field, value)))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContainingAll(field, cause);
  }

  private static Policy policy(long cacheBytes, String replacement, String prefetch, int blocks) {
    return new Policy(
        cacheBytes,
        replacement,
        prefetch,
        blocks,
        98,
        95,
        "weighted-hit",
        604_800,
        0,
        "1",
        2,
        0.5,
        1,
        2,
        2,
        "22:00-06:00",
        true,
        "",
        1,
        "method3",
        10,
        25,
        15,
        20,
        "");
  }
}

package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupSettingsTest {
  private static final String SECRET = "s3cret".repeat(6);
  private static final Map<String, String> MACHINE =
      Map.of(
          "LAMINA_GRID", "127.0.0.2:5900, 127.0.0.3:5901",
          "LAMINA_MEMBER", "east-1",
          "LAMINA_GROUP_SECRET", SECRET,
          "LAMINA_DB_URL", "jdbc:postgresql://127.0.0.1/lamina");

  @Test
  void aGroupHasTwoMembersThatAreRestarted() throws Failure {
    var group = GroupSettings.read(Map.of(), List.of());

    assertThat(group.names()).containsExactly("member1", "member2");
    assertThat(group.restart()).isTrue();
  }

  @Test
  void otherArgumentsAreLeftForTheNode() throws Failure {
    var group =
        GroupSettings.read(
            Map.of(), List.of("--members=3", "--origin", "a=rtsp://a", "--no-restart"));

    assertThat(group.names()).hasSize(3);
    assertThat(group.restart()).isFalse();
    assertThat(group.rest()).containsExactly("--origin", "a=rtsp://a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "6", "two", "-1"})
  void aBadCountIsNamed(String count) {
    assertThatThrownBy(() -> GroupSettings.read(Map.of(), List.of("--members", count)))
        .hasMessage("--members must be a number from 1 to 5");
  }

  @Test
  void aMachineOfAGridRunsOneMember() throws Failure {
    var group = GroupSettings.read(MACHINE, List.of());

    assertThat(group.names()).containsExactly("east-1");
    assertThat(group.grid()).extracting(InetSocketAddress::getPort).containsExactly(5900, 5901);
    assertThat(group.toString()).doesNotContain(SECRET);
  }

  @ParameterizedTest
  @CsvSource({
    "LAMINA_GRID, ''",
    "LAMINA_GRID, 127.0.0.2",
    "LAMINA_GRID, 0.0.0.0:5900",
    "LAMINA_GRID, 127.0.0.256:5900",
    "LAMINA_GRID, 127.0.0.2:65536",
    "LAMINA_MEMBER, ''",
    "LAMINA_MEMBER, server",
    "LAMINA_MEMBER, ../a",
    "LAMINA_MEMBER, a\"b",
    "LAMINA_GROUP_SECRET, s3cret",
    "LAMINA_DB_URL, ''"
  })
  void aBadVariableIsNamed(String name, String value) {
    var environment = new HashMap<>(MACHINE);
    environment.put(name, value);

    assertThatThrownBy(() -> GroupSettings.read(environment, List.of()))
        .hasMessageContaining(name)
        .hasMessageNotContaining("s3cret");
  }
}

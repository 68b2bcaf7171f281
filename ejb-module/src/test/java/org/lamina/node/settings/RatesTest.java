package org.lamina.node.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.LocalTime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.node.settings.Networks.Network;

/** Bit rates, and the two settings that are lists of them. */
class RatesTest {
  @ParameterizedTest
  @CsvSource({
    "800k, 800000, 800 kbit/s",
    "1.5M, 1500000, 1.5 Mbit/s",
    "2000000, 2000000, 2 Mbit/s",
    "999999, 999999, 1 Mbit/s",
    "1000g, 1000000000000, 1000 Gbit/s"
  })
  void readsAndWordsARate(String text, long rate, String words) {
    assertThat(BitRate.parse("rate", text)).isEqualTo(rate);
    assertThat(BitRate.inWords(rate)).isEqualTo(words);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "2", "-1M", "1,5M", "2MB", "1e6", "1001G", "999999999999999G"})
  void refusesWhatIsNoRate(String text) {
    assertThatThrownBy(() -> BitRate.parse("cap", text))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageStartingWith("cap must be");
  }

  @ParameterizedTest
  @CsvSource({"07:59,,", "08:00, 2000000, 4", "18:00,, 9", "23:00, 20000000,", "05:59, 20000000,"})
  void aScheduleHoldsInItsHours(LocalTime time, Long rate, Integer sessions) {
    Schedule schedule =
        Schedule.parse(
            "08:00-18:00 rate=2M sessions=4; 22:00-06:00 rate=20M\n18:00-19:00 sessions=9;");
    assertThat(schedule.bitsPerSecondAt(time).orElse(null)).isEqualTo(rate);
    assertThat(schedule.sessionsAt(time).orElse(null)).isEqualTo(sessions);
  }

  @ParameterizedTest
  @CsvSource({
    "rate=2M, two different times",
    "08:00-25:00 rate=2M, two different times",
    "08:00-18:00, must set rate",
    "08:00-18:00 rate=fast, rate must be a rate",
    "08:00-18:00 sessions=0, sessions must be",
    "08:00-18:00 rate=1M rate=2M, given twice",
    "08:00-18:00 rate=1M 18:00-19:00 rate=2M, a semicolon",
    "22:00-06:00 rate=1M; 05:00-07:00 rate=2M, overlaps 22:00-06:00",
    "08:00-18:00 rate=1M\u0007;, no control characters"
  })
  void refusesABadSchedule(String text, String cause) {
    assertThatThrownBy(() -> Schedule.parse(text))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContainingAll("schedule", cause);
  }

  @ParameterizedTest
  @CsvSource({
    "10.1.2.3, 10.1.0.0/16, 1500000, 20000000",
    "::ffff:10.1.2.3, 10.1.0.0/16, 1500000, 20000000",
    "10.1.0.9, 10.1.0.9/32,,",
    "200.2.0.1, 0.0.0.0/0,, 1000000000",
    "fdab::1, fd00::/8, 800000,",
    "fe80::1, ::/0,,"
  })
  void theLongestPrefixMatches(String address, String name, Long each, Long total)
      throws UnknownHostException {
    Networks networks =
        Networks.parse(
            "0.0.0.0/0 total=1G; 10.1.0.9; 10.1.0.0/16 each=1.5M total=20M; FD00:0::/8 each=800k; ::/0");
    assertThat(networks.match(InetAddress.getByName(address)))
        .hasValue(new Network(name, each, total));
    assertThat(Networks.parse("11.0.0.0/8").match(InetAddress.getByName(address))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "localhost/8, must start with a network",
    "10.1/16, must start with a network",
    "10.256.0.0/16, must start with a network",
    "010.1.0.0/16, must start with a network",
    "10.*.0.0, must start with a network",
    "10.1.0.0/255.255.0.0, must start with a network",
    "fe80::1%eth0, must start with a network",
    "fd00:::1/8, must start with a network",
    "::ffff:10.0.0.0/104, in its own form",
    "10.0.0.0/33, from 0 to 32",
    "10.1.0.1/16, bits set beyond",
    "10.0.0.0/8 all=1M, each=... or total=...",
    "fd00::/8; FD00:0::/8, given twice"
  })
  void refusesBadNetworks(String text, String cause) {
    assertThatThrownBy(() -> Networks.parse(text))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContainingAll("networks", cause);
  }
}

package org.lamina.web.console.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Conflict;

class PolicyFormTest {
  private final PolicyForm form = new PolicyForm(Policy.DEFAULT);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cacheBytes | 50 GB | 50000000000 | 50 GB",
        "cacheBytes | 1,5tb | 1500000000000 | 1.5 TB",
        "cacheBytes | 50 GiB | 53687091200 | 50 GiB",
        "cacheBytes | 1234567 | 1234567 | 1.234567 MB",
        "cacheBytes | 9223372036854775807 | 9223372036854775807 | 9223.372036854775807 PB",
        "popularityWindowSeconds | 2 Weeks | 1209600 | 14 days",
        "halfLifeSeconds | 1.5h | 5400 | 90 minutes",
        "halfLifeSeconds | 61 | 61 | 61 seconds",
        "webDiskPercent | 15 % | 15 | 15",
        "beta | 0,5 | 0.5 | 0.5",
        "adaptation | false | false | false",
      })
  void aValueIsReadAsTypedAndShownExactly(String name, String typed, String value, String shown) {
    Map<String, Object> changes = edit(Map.of(name, typed)).changes();
    assertThat(changes).containsOnlyKeys(name);
    assertThat(changes.get(name)).hasToString(value);
    assertThat(new PolicyForm(Policy.DEFAULT.with(changes)).typed()).containsEntry(name, shown);
    assertThat(PolicyWording.of(name).unit().read(name, shown)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cacheBytes | 50 | “Cache size” must be at least 1 MB.",
        "cacheBytes | 1,500 GB | “Cache size” must be a size, such as 50 GB or 1.5 TB.",
        "cacheBytes | '' | “Cache size” must be a size, such as 50 GB or 1.5 TB.",
        "prefetchBlocks | 2.5 | “Window, in blocks” must be a whole number.",
        "popularityWindowSeconds | 0 | “Popularity looks back” must be from 1 to 3155760000 seconds.",
        "highWaterPercent | 50 | “Stop removing at” must not be above “Start removing at”.",
        "headPopularity | NaN | “Popularity that keeps an opening” must be a number, such as 0.5.",
      })
  void anErrorStandsAtTheEditedFieldInThePagesWords(String name, String typed, String error) {
    assertThat(edit(Map.of(name, typed)).errors()).containsExactly(entry(name, error));
    assertThat(form.typed()).containsEntry(name, typed);
  }

  @Test
  void allErrorsAreFoundAtOnceAndBothMarksMayMoveTogether() {
    PolicyForm.Edits edits =
        edit(
            Map.of(
                "beta",
                "2",
                "networks",
                "office",
                "highWaterPercent",
                "50",
                "lowWaterPercent",
                "40"));
    assertThat(edits.errors()).containsOnlyKeys("beta", "networks");
    assertThat(edits.changes()).containsOnlyKeys("highWaterPercent", "lowWaterPercent");
  }

  @Test
  void aConflictStandsAtItsField() {
    form.typed().put("cacheBytes", "1 GB");
    PolicyForm.Edits edits =
        form.edits(
            Policy.DEFAULT,
            next -> {
              throw new Conflict(
                  "cacheBytes must not be below the 2500000000 bytes that pins hold");
            });
    assertThat(edits.errors())
        .containsExactly(
            entry("cacheBytes", "“Cache size” must not be below the 2.5 GB that pins hold."));
  }

  @Test
  void aMeasuredSizeIsRoundedUp() {
    assertThat(InputUnit.SIZE.reword("below the 1664320 bytes")).isEqualTo("below the 1.67 MB");
  }

  @Test
  void whatWasNotEditedLeavesAnotherAdministratorsChangeAlone() {
    Policy meanwhile = Policy.DEFAULT.with(Map.of("cacheBytes", 5_000_000, "prefetch", "none"));
    form.typed().putAll(Map.of("cacheBytes", "10GB", "beta", "0.5"));
    PolicyForm.Edits edits = form.edits(meanwhile, any -> {});

    assertThat(edits.changes()).containsExactly(entry("beta", 0.5));
    assertThat(edits.errors()).isEmpty();
  }

  @Test
  void catchingUpShowsAnotherAdministratorsChangeAndKeepsTheEdits() {
    Policy meanwhile = Policy.DEFAULT.with(Map.of("cacheBytes", 5_000_000, "prefetch", "none"));
    form.typed().put("cacheBytes", "20 GB");

    form.catchUp(meanwhile);

    assertThat(form.typed()).containsEntry("cacheBytes", "20 GB").containsEntry("prefetch", "none");
    assertThat(form.edits(meanwhile, any -> {}).changes())
        .containsExactly(entry("cacheBytes", 20_000_000_000L));
  }

  private PolicyForm.Edits edit(Map<String, String> typed) {
    form.typed().putAll(typed);
    return form.edits(Policy.DEFAULT, any -> {});
  }
}

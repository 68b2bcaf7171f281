package org.lamina.web.console.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lamina.node.planner.popularity.PopularityMeasure;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicies;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.planner.strategy.retrieval.Retrieval;
import org.lamina.node.policy.Policy;

class PolicyWordingTest {
  @Test
  void everyComponentOfThePolicyIsExplainedOnce() {
    assertThat(PolicyWording.FIELDS)
        .extracting(PolicyInput::name)
        .containsExactlyInAnyOrderElementsOf(Policy.DEFAULT.values().keySet());
    assertThat(PolicyWording.FIELDS)
        .extracting(PolicyInput::label)
        .doesNotHaveDuplicates()
        .doesNotContain("");
    assertThat(PolicyWording.FIELDS).allMatch(field -> field.help().endsWith("."));
  }

  @Test
  void everyNamedPolicyIsExplained() {
    Map<String, List<String>> names =
        Map.of(
            "replacement", ReplacementPolicies.names(),
            "prefetch", PrefetchPolicies.names(),
            "popularity", PopularityMeasure.names(),
            "retrieval", Retrieval.names(),
            "adaptation", List.of("true", "false"));
    for (PolicyInput field : PolicyWording.FIELDS) {
      assertThat(field.choices())
          .as(field.name())
          .allMatch(choice -> !choice.label().isEmpty() && choice.help().endsWith("."))
          .extracting(PolicyInput.NamedValue::value)
          .containsExactlyInAnyOrderElementsOf(names.getOrDefault(field.name(), List.of()));
    }
  }
}

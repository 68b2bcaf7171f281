package org.lamina.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.adapter.api.RtspListener;

/** The arrows between modules and packages. A rule that matches no class fails. */
class ArchitectureTest {
  private static final String PLANNER = "org.lamina.node.planner.";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPaths(
              Stream.of(
                      "media",
                      "jca-rtsp-connector",
                      "ejb-module",
                      "web-admin",
                      "db-migrations",
                      "server-config",
                      "lab")
                  .map(module -> Path.of("..", module, "target/classes"))
                  .toArray(Path[]::new));

  @ParameterizedTest(name = "{0} uses only {1}")
  @CsvSource({
    "org.lamina.media.., org.lamina.media..",
    "org.lamina.adapter.api.., org.lamina.adapter.api.. org.lamina.media..",
    "org.lamina.adapter.., org.lamina.adapter.. org.lamina.media..",
    "org.lamina.node.., org.lamina.node.. org.lamina.adapter.api.. org.lamina.media.. org.lamina.db..",
    "org.lamina.web.., org.lamina.web.. org.lamina.node.. org.lamina.adapter.api.. org.lamina.media..",
    "org.lamina.db.., org.lamina.db..",
    "org.lamina.launcher.., org.lamina.launcher.."
  })
  void aModuleUsesOnlyWhatItMay(String module, String allowed) {
    noClasses()
        .that()
        .resideInAPackage(module)
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.lamina..").and(not(resideInAnyPackage(allowed.split(" ", -1)))))
        .check(PRODUCT);
  }

  @ParameterizedTest(name = "{0} uses nothing of {1}")
  @CsvSource({
    "org.lamina.media.., io.netty.channel.. io.netty.handler.. jakarta.. org.eclipse.microprofile..",
    "org.lamina.adapter.source.., org.lamina.adapter.delivery.. org.lamina.adapter.reader..",
    "org.lamina.adapter.source.fill.., org.lamina.adapter.source.rtsp.. org.lamina.adapter.source.file..",
    "org.lamina.adapter.source.file.., org.lamina.adapter.source.rtsp.. org.lamina.adapter.rtsp..",
    "org.lamina.adapter.lookup.., org.lamina.adapter.delivery.. org.lamina.adapter.source.rtsp.. org.lamina.adapter.rtsp..",
    "org.lamina.adapter.reader.., org.lamina.adapter.delivery.. org.lamina.adapter.rtsp.. io.netty..",
    "org.lamina.adapter.delivery.., org.lamina.adapter.source.rtsp.. org.lamina.adapter.source.file.. org.lamina.adapter.source.fill.."
  })
  void aSeamHidesWhatIsBehindIt(String part, String hidden) {
    noClasses()
        .that()
        .resideInAPackage(part)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(hidden.split(" ", -1))
        .check(PRODUCT);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            PRODUCT.stream()
                .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
                .filter(type -> !type.getPackageName().endsWith("jmh_generated"))
                .map(JavaClass::getSimpleName))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void theConsoleUsesOnlyTheValuesOfTheAdaptersApi() {
    noClasses()
        .that()
        .resideInAPackage("org.lamina.web..")
        .should()
        .dependOnClassesThat(
            assignableTo(MediaCommands.class)
                .or(assignableTo("org.lamina.adapter.api.RtspConnectionFactory"))
                .or(assignableTo(RtspListener.class)))
        .check(PRODUCT);
  }

  @Test
  void nettyStaysBehindTheAdaptersApiAndInTheLab() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.lamina.adapter..", "org.lamina.media..", "org.lamina.lab..")
        .or()
        .resideInAPackage("org.lamina.adapter.api..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.netty..")
        .check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({
    "org.lamina.node.count..",
    "org.lamina.node.planner..",
    "org.lamina.node.webcache.rules..",
    "org.lamina.node.simulation.model..",
    "org.lamina.adapter.delivery.rtsp.congestion..",
    "org.lamina.adapter.delivery.rtsp.thinning.."
  })
  void decisionsArePlainJava(String decisions) {
    noClasses()
        .that()
        .resideInAPackage(decisions)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "jakarta..",
            "org.eclipse.microprofile..",
            "org.hibernate..",
            "java.sql..",
            "javax.sql..",
            "java.nio.channels..",
            "java.net.http..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("javax?\\.net\\..*(Socket|Connection).*")
        .check(PRODUCT);
  }

  /** A nested class counts as part of its top-level class. */
  @Test
  void thePlannersClassesFormNoCycle() {
    slices()
        .assignedFrom(
            new SliceAssignment() {
              @Override
              public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getName().startsWith(PLANNER)
                    ? SliceIdentifier.of(type.getName().split("[$]", 2)[0])
                    : SliceIdentifier.ignore();
              }

              @Override
              public String getDescription() {
                return "the planner's top-level classes";
              }
            })
        .should()
        .beFreeOfCycles()
        .check(PRODUCT);
  }

  @Test
  void eachOfThePlannersPackagesUsesOnlyThoseBelowIt() {
    List<String> layers =
        List.of(
            "snapshot",
            "catalog",
            "popularity",
            "strategy",
            "link",
            "fill",
            "viewing",
            "peer",
            "eviction",
            "admission",
            "sourcing",
            "prefetch",
            "edition");
    for (int top = 0; top < layers.size(); top++) {
      String[] allowed =
          layers.stream()
              .limit(top + 1L)
              .map(layer -> PLANNER + layer + "..")
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(allowed[top])
          .should()
          .dependOnClassesThat(
              resideInAPackage(PLANNER + ".").and(not(resideInAnyPackage(allowed))))
          .check(PRODUCT);
    }
  }

  @Test
  void thePlannerKnowsNoRtspAndKeepsSlotsAsIntervals() {
    noClasses()
        .that()
        .resideInAPackage(PLANNER + ".")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.Rtsp\\w*|java\\.util\\.BitSet")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.lamina.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  /**
   * Payara takes a bean that is reached on two ways for a cycle, at some starts and not at others.
   */
  @Test
  void noBeanNamesADependencyThatItHasThroughAnother() {
    Map<String, List<String>> direct =
        PRODUCT.stream()
            .filter(bean -> bean.isAnnotatedWith("jakarta.ejb.DependsOn"))
            .collect(
                Collectors.toMap(
                    bean -> bean.getSimpleName(),
                    bean ->
                        List.of(
                            (String[])
                                bean.getAnnotationOfType("jakarta.ejb.DependsOn")
                                    .get("value")
                                    .orElseThrow())));
    assertThat(direct)
        .isNotEmpty()
        .allSatisfy(
            (bean, named) ->
                named.forEach(
                    one ->
                        assertThat(below(one, direct))
                            .as("what %s needs through %s", bean, one)
                            .noneMatch(named::contains)));
  }

  private static Stream<String> below(String bean, Map<String, List<String>> direct) {
    return direct.getOrDefault(bean, List.of()).stream()
        .flatMap(next -> Stream.concat(Stream.of(next), below(next, direct)));
  }
}

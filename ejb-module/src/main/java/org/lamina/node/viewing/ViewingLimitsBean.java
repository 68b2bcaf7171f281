package org.lamina.node.viewing;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.media.title.TitleName;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Networks;

/** What the policy and a title's origin allow a viewer. It takes no lock, transaction or query. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class ViewingLimitsBean {
  private record Parsed(String text, Networks networks) {}

  @EJB private ViewingBean open;
  @EJB private Origins origins;
  @EJB private Policies policies;

  private volatile Parsed parsed = new Parsed("", Networks.parse(""));
  private Function<String, Optional<Origin>> directory;
  private Supplier<Policy> inForce;
  private Function<UUID, Optional<ViewingSummary>> viewings;

  @PostConstruct
  void start() {
    directory = origins.directory();
    inForce = policies.reader();
    viewings = open.openViewings();
  }

  /** Asked for every block of every viewing, so it calls nothing through the container. */
  public Function<UUID, ViewingLimits> reader() {
    return this::of;
  }

  private ViewingLimits of(UUID viewing) {
    return viewings
        .apply(viewing)
        .map(open -> of(open.title(), open.viewer()))
        .orElse(ViewingLimits.OPEN);
  }

  /**
   * A title whose origin has gone may have been evidence, so it is not thinned. Nor is a title sent
   * to another node, which will store it as whole. A peer has no cap here, since it has a budget of
   * its own.
   */
  private ViewingLimits of(TitleName title, Viewer viewer) {
    if (viewer.peer() != null) {
      return new ViewingLimits(false, false, null, null);
    }
    Policy policy = inForce.get();
    Optional<Origin> origin = directory.apply(title.origin());
    Optional<Networks.Network> network = networks(policy).match(viewer.address().getAddress());
    Long cap =
        Stream.of(
                origin.map(Origin::viewerBitsPerSecond),
                network.map(Networks.Network::eachBitsPerSecond))
            .flatMap(Optional::stream)
            .min(Long::compare)
            .orElse(null);
    return new ViewingLimits(
        policy.adaptation(),
        policy.adaptation()
            && !viewer.player().equals(Viewer.NODE)
            && origin.filter(known -> !known.neverThin()).isPresent(),
        cap,
        network.flatMap(ViewingLimitsBean::pool).orElse(null));
  }

  private static Optional<ViewingLimits.Pool> pool(Networks.Network network) {
    return Optional.ofNullable(network.totalBitsPerSecond())
        .map(total -> new ViewingLimits.Pool(network.name(), total));
  }

  private Networks networks(Policy policy) {
    Parsed known = parsed;
    if (!known.text().equals(policy.networks())) {
      known = new Parsed(policy.networks(), Networks.parse(policy.networks()));
      parsed = known;
    }
    return known.networks();
  }
}

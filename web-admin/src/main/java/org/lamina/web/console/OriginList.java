package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.cache.LinkBean;
import org.lamina.node.diagnosis.OriginState;
import org.lamina.node.diagnosis.OriginStates;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.snapshot.OriginLoad;
import org.lamina.node.settings.BitRate;

/** The page of origins, with the state of each and the load on its link. */
@Model
public class OriginList {
  private static final String UNMEASURED = "–";

  @EJB private Origins origins;
  @EJB private LinkBean links;
  @EJB private OriginStates states;
  @Inject private PageFormat format;

  private @Nullable Map<String, OriginState> found;
  private List<OriginLoad> all;

  @PostConstruct
  void read() {
    all = origins.list().stream().map(Origin::name).map(links::load).toList();
  }

  public List<OriginLoad> getAll() {
    return all;
  }

  public OriginState state(String origin) {
    if (found == null) {
      found = states.of(origins.list());
    }
    return found.getOrDefault(origin, OriginState.UNKNOWN);
  }

  public String url(String origin) {
    return origins.find(origin).map(known -> known.upstream().url().toString()).orElse("");
  }

  public String remark(OriginLoad load) {
    return Stream.of(
            origins
                .find(load.origin())
                .map(Origin::link)
                .map(link -> "Shares the link of " + link + "."),
            Optional.ofNullable(load.capacityBitsPerSecond())
                .map(
                    rate ->
                        "Fills fall behind: the link carries about " + BitRate.inWords(rate) + "."))
        .flatMap(Optional::stream)
        .collect(Collectors.joining(" "));
  }

  public String rate(OriginLoad load) {
    return load.bitsPerSecond() == null ? UNMEASURED : BitRate.inWords(load.bitsPerSecond());
  }

  public String budget(OriginLoad load) {
    return load.budgetBitsPerSecond() == null
        ? "None"
        : BitRate.inWords(load.budgetBitsPerSecond());
  }

  public String sessions(OriginLoad load) {
    return load.sessions() + (load.maxSessions() == null ? "" : " of " + load.maxSessions());
  }

  public String roundTrip(OriginLoad load) {
    return load.roundTripMillis() == null
        ? UNMEASURED
        : format.decimal(load.roundTripMillis()) + " ms";
  }

  public String loss(OriginLoad load) {
    return load.loss() == null ? UNMEASURED : format.decimal(100 * load.loss()) + "%";
  }
}

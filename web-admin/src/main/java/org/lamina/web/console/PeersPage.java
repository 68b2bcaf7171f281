package org.lamina.web.console;

/** The page of peers, with the remote table. */
@Named
@RequestScoped
public class PeersPage {
  private static final int SHOWN = 100;

  @EJB private CooperationBean cooperation;
  @Inject private Figures figures;

  private RemoteTable table;

  @PostConstruct
  void read() {
    table = cooperation.table();
  }

  public RemoteTable getTable() {
    return table;
  }

  public <T> List<T> first(List<T> rows) {
    return rows.stream().limit(SHOWN).toList();
  }

  public String state(PeerSummary peer) {
    return peer.state().name().toLowerCase(Locale.ROOT);
  }

  public String rate(PeerSummary peer) {
    Long measured = peer.measuredBitsPerSecond();
    return measured == null ? "–" : BitRate.inWords(measured);
  }

  public String part(BlockRun run) {
    return figures.clock(Grid.length(run.first())) + " to " + figures.clock(Grid.length(run.last() + 1));
  }
}

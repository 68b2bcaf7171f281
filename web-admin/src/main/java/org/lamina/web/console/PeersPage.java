package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.peer.Peers;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.node.planner.snapshot.RemoteTable;
import org.lamina.node.settings.BitRate;

/** The page of peers, with what they offer and what is kept for them. */
@Model
public class PeersPage {
  private static final int SHOWN = 100;

  @EJB private Peers peers;
  @Inject private PageFormat format;

  private RemoteTable table;

  @PostConstruct
  void read() {
    table = peers.remoteTable();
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
    return format.clock(SlotGrid.length(run.first()))
        + " to "
        + format.clock(SlotGrid.length(run.last() + 1));
  }
}

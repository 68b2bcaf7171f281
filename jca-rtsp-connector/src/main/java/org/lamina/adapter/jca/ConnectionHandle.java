package org.lamina.adapter.jca;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.HlsRequest;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.adapter.api.PeerCommands;
import org.lamina.adapter.api.RangeSupport;
import org.lamina.adapter.api.RtspConnection;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** A bean's connection. It passes commands to the engine, from any thread, until it is closed. */
public final class ConnectionHandle implements RtspConnection {
  private volatile RtspManagedConnection owner;

  ConnectionHandle(RtspManagedConnection owner) {
    this.owner = owner;
  }

  /** Returns the former owner. */
  RtspManagedConnection moveTo(RtspManagedConnection next) {
    RtspManagedConnection former = owner;
    owner = next;
    return former;
  }

  private MediaCommands engine() {
    return owner.commandsFor(this);
  }

  @Override
  public void admitViewers() {
    engine().admitViewers();
  }

  @Override
  public void useOrigins(Map<String, Upstream> origins) {
    engine().useOrigins(origins);
  }

  @Override
  public void offerTokens(TitleName title, String path) {
    engine().offerTokens(title, path);
  }

  @Override
  public Description describe(Upstream upstream, String path) throws Refusal {
    return engine().describe(upstream, path);
  }

  @Override
  public CompletableFuture<Title> resolve(TitleName name, String path, Lookup.Ask ask) {
    return engine().resolve(name, path, ask);
  }

  @Override
  public RangeSupport examine(Upstream upstream, String path) throws Refusal {
    return engine().examine(upstream, path);
  }

  @Override
  public void ping(Upstream upstream) throws Refusal {
    engine().ping(upstream);
  }

  @Override
  public void startFill(FillOrder order) {
    engine().startFill(order);
  }

  @Override
  public void stopFill(long fill) {
    engine().stopFill(fill);
  }

  @Override
  public void store(long fill, Block block, List<Integer> layers) throws IOException {
    engine().store(fill, block, layers);
  }

  @Override
  public void drop(List<SegmentId> segments) {
    engine().drop(segments);
  }

  @Override
  public Map<SegmentId, Long> inventory() throws IOException {
    return engine().inventory();
  }

  @Override
  public Block inspect(SegmentId segment) throws IOException {
    return engine().inspect(segment);
  }

  @Override
  public Map<UUID, DeliveryStats> deliveries() {
    return engine().deliveries();
  }

  @Override
  public void wake(UUID viewing) {
    engine().wake(viewing);
  }

  @Override
  public CompletableFuture<HlsReply> hls(HlsRequest request) {
    return engine().hls(request);
  }

  @Override
  public void endViewing(UUID viewing, String cause) {
    engine().endViewing(viewing, cause);
  }

  @Override
  public PeerCommands peers() {
    return engine().peers();
  }

  @Override
  public void close() {
    owner.close(this);
  }
}

package org.lamina.node.group;

import com.hazelcast.cluster.Member;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.topic.ITopic;
import java.net.URI;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Joins the member list to a replicated map of Payara's Data Grid, and the calls to its topics. */
final class DataGrid implements AutoCloseable {
  private final HazelcastInstance grid;
  private final MemberList members;
  private final MemberCalls calls;
  private final UUID listener;

  DataGrid(HazelcastInstance grid, URI url, Executor workers, Consumer<Asked> observers) {
    this.grid = grid;
    members =
        new MemberList(
            ThisMember.NAME,
            url,
            () -> key(grid.getCluster().getLocalMember()),
            () -> grid.getCluster().getMembers().stream().map(DataGrid::key).toList(),
            grid.getReplicatedMap("lamina-members"));
    calls =
        new MemberCalls(
            ThisMember.NAME,
            (member, message) -> inbox(member).publishAsync(message),
            member -> members.others().contains(member),
            workers,
            observers);
    listener =
        inbox(ThisMember.NAME).addMessageListener(sent -> calls.receive(sent.getMessageObject()));
  }

  MemberList members() {
    return members;
  }

  MemberCalls calls() {
    return calls;
  }

  @Override
  public void close() {
    inbox(ThisMember.NAME).removeMessageListener(listener);
  }

  private ITopic<String[]> inbox(String member) {
    return grid.getTopic("lamina-inbox-" + member);
  }

  private static String key(Member member) {
    return member.getUuid().toString();
  }
}

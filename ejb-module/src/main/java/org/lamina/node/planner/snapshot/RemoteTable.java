package org.lamina.node.planner.snapshot;

import java.util.List;

/** The peers, what they offer, and what they have been promised. */
public record RemoteTable(
    List<PeerSummary> peers, List<OfferedBlocks> offers, List<MarkedBlocks> marks) {}

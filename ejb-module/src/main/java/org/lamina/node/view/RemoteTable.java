package org.lamina.node.view;

import java.util.List;

/** The peers, what they offer, and what they have been promised. */
public record RemoteTable(List<PeerSummary> peers, List<Offer> offers, List<Marked> marks) {}

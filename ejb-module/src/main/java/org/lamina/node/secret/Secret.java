package org.lamina.node.secret;

import org.jspecify.annotations.Nullable;

/** The kinds of stored secret, and where each is. A constant's name is part of its ciphertexts. */
public enum Secret {
  ORIGIN_PASSWORD("the password of the origin", "origin", "name", "sealed_password", "password"),
  PEER_SECRET("the secret of the peer", "peer", "name", "sealed_secret", "secret"),
  VIEWER_DIGEST(
      "the password of the viewer account", "viewer_account", "name", "sealed_digest", null),
  SIGNING_KEY(
      "the signing key of the origin", "origin_access", "origin", "sealed_signing_key", null),
  KEY_PROOF("the group's proof of its", "key_proof", "name", "sealed_proof", null);

  final String description;
  final String table;
  final String ownerColumn;
  final String sealedColumn;

  /** Where earlier versions kept it. */
  final @Nullable String clearColumn;

  Secret(
      String description,
      String table,
      String ownerColumn,
      String sealedColumn,
      @Nullable String clearColumn) {
    this.description = description;
    this.table = table;
    this.ownerColumn = ownerColumn;
    this.sealedColumn = sealedColumn;
    this.clearColumn = clearColumn;
  }
}

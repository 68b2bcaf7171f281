package org.lamina.lab.bench;

/** CPU seconds, user and system, by who spent them. */
record Cost(double server, double database, double generator) {
  Cost minus(Cost other) {
    return new Cost(server - other.server, database - other.database, generator - other.generator);
  }
}

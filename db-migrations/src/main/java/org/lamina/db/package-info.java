/**
 * Brings the database's schema up to date, and opens connections that never wait for ever. Uses
 * Flyway, Hibernate's start-up hook and PostgreSQL's driver.
 */
@NullMarked
package org.lamina.db;

import org.jspecify.annotations.NullMarked;

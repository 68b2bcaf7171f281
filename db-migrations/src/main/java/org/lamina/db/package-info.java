/** Brings the database's schema up to date. Uses Flyway and Hibernate's start-up hook. */
@NullMarked
package org.lamina.db;

import org.jspecify.annotations.NullMarked;

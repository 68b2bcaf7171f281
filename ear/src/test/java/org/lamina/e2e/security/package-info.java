/** Logins, roles and the guards of the console and the API. */
package org.lamina.e2e.security;

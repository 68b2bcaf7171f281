/** Tests of a whole node from outside, and their harness. Uses only what a user can reach. */
package org.lamina.e2e;

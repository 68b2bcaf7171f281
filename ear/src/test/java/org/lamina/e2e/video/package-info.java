/** Real players and a real origin against a running node. */
package org.lamina.e2e.video;

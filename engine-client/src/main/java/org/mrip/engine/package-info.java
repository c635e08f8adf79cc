/** What a simulator embeds to run under mrip. Start at {@link org.mrip.engine.Engine}. */
package org.mrip.engine;

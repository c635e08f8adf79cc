/** The API that a simulator uses to run under mrip. Start at {@link org.mrip.engine.Engine}. */
package org.mrip.engine;

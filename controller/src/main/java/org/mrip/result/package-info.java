/**
 * What a run found. Later releases may add components to these records, so read them by their
 * accessors and leave their construction to mrip.
 */
package org.mrip.result;

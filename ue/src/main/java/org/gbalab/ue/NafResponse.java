package org.gbalab.ue;

import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.Octets;

/**
 * A NAF's answer.
 *
 * @param headers each as {@code Name: value}
 * @param key the key that the request was authenticated with, if the NAF asked for one
 */
public record NafResponse(int status, List<String> headers, Octets body, Optional<DerivedKey> key) {}

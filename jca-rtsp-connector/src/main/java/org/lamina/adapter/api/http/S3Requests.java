package org.lamina.adapter.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.net.PercentCodec;
import org.lamina.adapter.api.Upstream;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;
import software.amazon.awssdk.utils.http.SdkHttpUtils;

/**
 * Signs requests for a bucket's objects with Signature Version 4. The signer is given the key and
 * the region, and looks for none. Viewers choose the paths, so nothing but an object is ever asked
 * for: no listing, and no query.
 */
final class S3Requests {
  private static final AwsV4HttpSigner SIGNER = AwsV4HttpSigner.create();

  private S3Requests() {}

  /** A HEAD of the origin's own URL only asks whether the bucket is there. */
  static boolean namesAnObject(Upstream origin, HttpRequest request) {
    String path = decoded(request);
    return !(path.endsWith("/") || path.endsWith("/."))
        || (request.getMethod().equals("HEAD") && path.equals(origin.url().getPath() + "/"));
  }

  static void sign(HttpRequest request, HttpHost host, Upstream.Credentials key, String region) {
    // The server checks the signature against this spelling of the path, whichever it is sent.
    String path = SdkHttpUtils.urlEncodeIgnoreSlashes(decoded(request));
    SdkHttpRequest unsigned =
        SdkHttpRequest.builder()
            .method(SdkHttpMethod.fromValue(request.getMethod()))
            .protocol(host.getSchemeName())
            .host(
                host.getHostName().contains(":")
                    ? "[" + host.getHostName() + "]"
                    : host.getHostName())
            .port(host.getPort() < 0 ? null : host.getPort())
            .encodedPath(path)
            .build();
    SdkHttpRequest signed =
        SIGNER
            .sign(
                signing ->
                    signing
                        .identity(AwsCredentialsIdentity.create(key.username(), key.password()))
                        .request(unsigned)
                        .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, "s3")
                        .putProperty(AwsV4HttpSigner.REGION_NAME, region)
                        .putProperty(AwsV4HttpSigner.DOUBLE_URL_ENCODE, false)
                        .putProperty(AwsV4HttpSigner.NORMALIZE_PATH, false))
            .request();
    request.setPath(path);
    for (Header header : request.getHeaders()) {
      if (header.getName().toLowerCase(Locale.ROOT).startsWith("x-amz-")) {
        request.removeHeader(header);
      }
    }
    signed.forEachHeader((name, values) -> request.setHeader(name, String.join(",", values)));
  }

  private static String decoded(HttpRequest request) {
    return PercentCodec.decode(request.getPath().split("\\?", 2)[0], UTF_8);
  }
}

// The mean of a pixel's four samples.
uniform sampler2DMS picture;

out vec4 mean;

void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        sum += texelFetch(picture, ivec2(gl_FragCoord.xy), i);
    }
    mean = 0.25 * sum;
}

/* The one kernel source, as nvcc compiles it. The host finds the kernels by their plain names. */
#include <math.h>
#include <stdint.h>

extern "C" {
#include "backends/kernels/source.h"
}

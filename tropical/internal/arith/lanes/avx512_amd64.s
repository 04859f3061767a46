//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "loops_amd64.h"

#define BYTES 64
#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11
#define V12 Z12
#define LOAD VMOVDQU64
#define STORE VMOVDQU64
#define AND VPANDQ
#define ANDN VPANDNQ
#define OR VPORQ
#define XOR VPXORQ
#define SPLAT(mem, v) BROADCAST mem, v
#define SPLATREG(r, v) BROADCAST r, v
#define MAX(mem, v) MAXIMUM mem, v, v
#define GREATER(a, b, v) CMPGT b, a, K1; MASKED Z8, K1, v
#define EQUALBITS(a, b, r) CMPEQ a, b, K1; KMOVD K1, r
#define LEFTBITS(v, r) TESTNOT Z12, v, K1; CMPGT Z9, v, K1, K1; KMOVD K1, r
#define NOTHINGVIABLE KXORD K2, K2, K2
#define TESTVIABLE KORTESTD K2, K2
#define VIABLE(v, start, open, counts) \
	TESTSET open, v, K1; \
	CMPEQ start, v, K1, K1; \
	ADD Z12, counts, K1, counts; \
	KORD K1, K2, K2

// 16-bit entries.
#define SIZE 2
#define LANES 32
#define WORDSHIFT 7
#define FLOOR -0x2000
#define BROADCAST VPBROADCASTW
#define ADD VPADDW
#define SUB VPSUBW
#define CMPEQ VPCMPEQW
#define CMPGT VPCMPGTW
#define MAXIMUM VPMAXSW
#define MASKED VMOVDQU16.Z
#define TESTSET VPTESTMW
#define TESTNOT VPTESTNMW

TEXT ·raise16AVX512(SB), NOSPLIT, $0-49
	RAISE

TEXT ·update16AVX512(SB), NOSPLIT, $0-72
	UPDATE

TEXT ·attain16AVX512(SB), NOSPLIT, $0-48
	ATTAIN

#undef SIZE
#undef LANES
#undef WORDSHIFT
#undef FLOOR
#undef BROADCAST
#undef ADD
#undef SUB
#undef CMPEQ
#undef CMPGT
#undef MAXIMUM
#undef MASKED
#undef TESTSET
#undef TESTNOT

// 32-bit entries.
#define SIZE 4
#define LANES 16
#define WORDSHIFT 8
#define FLOOR -0x20000000
#define BROADCAST VPBROADCASTD
#define ADD VPADDD
#define SUB VPSUBD
#define CMPEQ VPCMPEQD
#define CMPGT VPCMPGTD
#define MAXIMUM VPMAXSD
#define MASKED VMOVDQU32.Z
#define TESTSET VPTESTMD
#define TESTNOT VPTESTNMD

TEXT ·raise32AVX512(SB), NOSPLIT, $0-49
	RAISE

TEXT ·update32AVX512(SB), NOSPLIT, $0-72
	UPDATE

TEXT ·attain32AVX512(SB), NOSPLIT, $0-48
	ATTAIN

#undef SIZE
#undef LANES
#undef WORDSHIFT
#undef FLOOR
#undef BROADCAST
#undef ADD
#undef SUB
#undef CMPEQ
#undef CMPGT
#undef MAXIMUM
#undef MASKED
#undef TESTSET
#undef TESTNOT

// 64-bit entries.
#define SIZE 8
#define LANES 8
#define WORDSHIFT 9
#define FLOOR -0x2000000000000000
#define BROADCAST VPBROADCASTQ
#define ADD VPADDQ
#define SUB VPSUBQ
#define CMPEQ VPCMPEQQ
#define CMPGT VPCMPGTQ
#define MAXIMUM VPMAXSQ
#define MASKED VMOVDQU64.Z
#define TESTSET VPTESTMQ
#define TESTNOT VPTESTNMQ

TEXT ·raise64AVX512(SB), NOSPLIT, $0-49
	RAISE

TEXT ·update64AVX512(SB), NOSPLIT, $0-72
	UPDATE

TEXT ·attain64AVX512(SB), NOSPLIT, $0-48
	ATTAIN

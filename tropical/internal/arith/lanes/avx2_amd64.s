//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "loops_amd64.h"

#define BYTES 32
#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11
#define V12 Y12
#define LOAD VMOVDQU
#define STORE VMOVDQU
#define AND VPAND
#define ANDN VPANDN
#define OR VPOR
#define XOR VPXOR
#define SPLAT(mem, v) BROADCAST mem, v
#define SPLATREG(r, v) VMOVQ r, X13; BROADCAST X13, v
#define GREATER(a, b, v) CMPGT b, a, v; VPAND Y8, v, v
#define EQUALBITS(a, b, r) CMPEQ a, b, Y13; SIGNS(r)
#define LEFTBITS(v, r) CMPGT Y9, v, Y14; VPANDN Y12, v, Y13; CMPEQ Y12, Y13, Y13; VPAND Y14, Y13, Y13; SIGNS(r)
#define NOTHINGVIABLE VPXOR Y15, Y15, Y15
#define TESTVIABLE VPTEST Y15, Y15
#define VIABLE(v, start, open, counts) \
	CMPEQ start, v, Y13; \
	VPAND open, v, Y14; \
	VPAND Y14, Y13, Y13; \
	ADD Y13, counts, counts; \
	VPOR Y13, Y15, Y15

// 16-bit entries.
#define SIZE 2
#define LANES 16
#define WORDSHIFT 7
#define FLOOR -0x2000
#define BROADCAST VPBROADCASTW
#define ADD VPADDW
#define SUB VPSUBW
#define CMPEQ VPCMPEQW
#define CMPGT VPCMPGTW
#define MAX(mem, v) VPMAXSW mem, v, v
#define SIGNS(r) VEXTRACTI128 $1, Y13, X14; VPACKSSWB X14, X13, X13; VPMOVMSKB X13, r

TEXT ·raise16AVX2(SB), NOSPLIT, $0-49
	RAISE

TEXT ·update16AVX2(SB), NOSPLIT, $0-72
	UPDATE

TEXT ·attain16AVX2(SB), NOSPLIT, $0-48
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
#undef MAX
#undef SIGNS

// 32-bit entries.
#define SIZE 4
#define LANES 8
#define WORDSHIFT 8
#define FLOOR -0x20000000
#define BROADCAST VPBROADCASTD
#define ADD VPADDD
#define SUB VPSUBD
#define CMPEQ VPCMPEQD
#define CMPGT VPCMPGTD
#define MAX(mem, v) VPMAXSD mem, v, v
#define SIGNS(r) VMOVMSKPS Y13, r

TEXT ·raise32AVX2(SB), NOSPLIT, $0-49
	RAISE

TEXT ·update32AVX2(SB), NOSPLIT, $0-72
	UPDATE

TEXT ·attain32AVX2(SB), NOSPLIT, $0-48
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
#undef MAX
#undef SIGNS

// 64-bit entries.
#define SIZE 8
#define LANES 4
#define WORDSHIFT 9
#define FLOOR -0x2000000000000000
#define BROADCAST VPBROADCASTQ
#define ADD VPADDQ
#define SUB VPSUBQ
#define CMPEQ VPCMPEQQ
#define CMPGT VPCMPGTQ
#define MAX(mem, v) VMOVDQU mem, Y13; VPCMPGTQ v, Y13, Y14; VPBLENDVB Y14, Y13, v, v
#define SIGNS(r) VMOVMSKPD Y13, r

TEXT ·raise64AVX2(SB), NOSPLIT, $0-49
	RAISE

TEXT ·update64AVX2(SB), NOSPLIT, $0-72
	UPDATE

TEXT ·attain64AVX2(SB), NOSPLIT, $0-48
	ATTAIN

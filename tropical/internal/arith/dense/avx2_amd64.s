//go:build !purego

#include "textflag.h"

// ROW raises one row of the tile, which is in left and right, by a weight of the
// step at SI times the row of the strip in Y8 and Y9.
#define ROW(at, left, right, BROADCAST, ADD, MAX) \
	BROADCAST at(SI), Y10; \
	ADD Y8, Y10, Y11; \
	ADD Y9, Y10, Y12; \
	MAX(Y11, left); \
	MAX(Y12, right)

// TILE is the kernel for lanes of SIZE bytes. The tile is in Y0 to Y7.
#define TILE(SIZE, BROADCAST, ADD, MAX) \
	MOVQ c+0(FP), DI; \
	MOVQ stride+8(FP), BX; \
	MOVQ steps+16(FP), SI; \
	MOVQ n+24(FP), CX; \
	MOVQ strip+32(FP), DX; \
	LEAQ (DI)(BX*2), R8; \
	VMOVDQU (DI), Y0; \
	VMOVDQU 32(DI), Y1; \
	VMOVDQU (DI)(BX*1), Y2; \
	VMOVDQU 32(DI)(BX*1), Y3; \
	VMOVDQU (R8), Y4; \
	VMOVDQU 32(R8), Y5; \
	VMOVDQU (R8)(BX*1), Y6; \
	VMOVDQU 32(R8)(BX*1), Y7; \
	PCALIGN $32; \
step: \
	MOVQ (SI), AX; \
	VMOVDQU (DX)(AX*1), Y8; \
	VMOVDQU 32(DX)(AX*1), Y9; \
	ROW(8, Y0, Y1, BROADCAST, ADD, MAX); \
	ROW((8+SIZE), Y2, Y3, BROADCAST, ADD, MAX); \
	ROW((8+2*SIZE), Y4, Y5, BROADCAST, ADD, MAX); \
	ROW((8+3*SIZE), Y6, Y7, BROADCAST, ADD, MAX); \
	ADDQ $(8+4*SIZE), SI; \
	DECQ CX; \
	JNZ  step; \
	VMOVDQU Y0, (DI); \
	VMOVDQU Y1, 32(DI); \
	VMOVDQU Y2, (DI)(BX*1); \
	VMOVDQU Y3, 32(DI)(BX*1); \
	VMOVDQU Y4, (R8); \
	VMOVDQU Y5, 32(R8); \
	VMOVDQU Y6, (R8)(BX*1); \
	VMOVDQU Y7, 32(R8)(BX*1); \
	VZEROUPPER; \
	RET

#define MAX16(term, best) VPMAXSW term, best, best
#define MAX32(term, best) VPMAXSD term, best, best
#define MAX64(term, best) VPCMPGTQ best, term, Y13; VBLENDVPD Y13, term, best, best
#define MAXFLOAT(term, best) VMAXPD term, best, best

TEXT ·tileInt16(SB), NOSPLIT, $0-40
	TILE(2, VPBROADCASTW, VPADDW, MAX16)

TEXT ·tileInt32(SB), NOSPLIT, $0-40
	TILE(4, VPBROADCASTD, VPADDD, MAX32)

TEXT ·tileInt64(SB), NOSPLIT, $0-40
	TILE(8, VPBROADCASTQ, VPADDQ, MAX64)

TEXT ·tileFloat64(SB), NOSPLIT, $0-40
	TILE(8, VBROADCASTSD, VADDPD, MAXFLOAT)

#define ATLEAST $0x1d

// SUMS adds four terms of the group at AX.
#define SUMS(at, sums) \
	VMOVUPD at(SI)(AX*8), sums; \
	VADDPD  at(DI)(AX*8), sums, sums

// BITS appends to BX a bit for each of four sums, set if it reaches the bar in Y7.
#define BITS(sums) \
	VCMPPD    ATLEAST, Y7, sums, sums; \
	VMOVMSKPD sums, DX; \
	SHLQ      $4, BX; \
	ORQ       DX, BX

TEXT ·vectorReaching(SB), NOSPLIT, $0-48
	MOVQ         a+0(FP), SI
	MOVQ         b+8(FP), DI
	MOVQ         n+16(FP), CX
	VBROADCASTSD bar+24(FP), Y7
	XORQ         AX, AX
	XORQ         BX, BX
	PCALIGN      $32

group:
	SUMS(0, Y0)
	SUMS(32, Y1)
	SUMS(64, Y2)
	SUMS(96, Y3)
	VMAXPD  Y0, Y1, Y4
	VMAXPD  Y2, Y3, Y5
	VMAXPD  Y4, Y5, Y4
	VCMPPD  ATLEAST, Y7, Y4, Y4
	VTESTPD Y4, Y4
	JNZ     found
	ADDQ    $16, AX
	CMPQ    AX, CX
	JLT     group
	JMP     done

found:
	BITS(Y3)
	BITS(Y2)
	BITS(Y1)
	BITS(Y0)

done:
	MOVQ AX, skipped+32(FP)
	MOVQ BX, reaching+40(FP)
	VZEROUPPER
	RET

// NARROW packs two vectors of four 64-bit masks into one of eight 32-bit masks.
#define NARROW(low, high, masks) \
	VSHUFPS $0x88, high, low, masks; \
	VPERMQ  $0xd8, masks, masks

TEXT ·vectorRaise(SB), NOSPLIT, $0-56
	MOVQ         label+0(FP), DI
	MOVQ         weight+8(FP), SI
	MOVQ         from+16(FP), DX
	MOVQ         n+24(FP), CX
	VPBROADCASTQ shift+32(FP), Y8
	MOVQ         row+40(FP), AX
	VMOVQ        AX, X9
	VPBROADCASTD X9, Y9
	MOVQ         $-0x4000000000000000, AX
	VMOVQ        AX, X10
	VPBROADCASTQ X10, Y10
	XORQ         AX, AX
	PCALIGN      $32

group:
	VMOVDQU   (DI)(AX*8), Y0
	VMOVDQU   32(DI)(AX*8), Y1
	VPCMPEQQ  Y10, Y0, Y4
	VPCMPEQQ  Y10, Y1, Y5
	VPOR      Y4, Y5, Y4
	VTESTPD   Y4, Y4
	JNZ       done
	VPADDQ    (SI)(AX*8), Y8, Y2
	VPADDQ    32(SI)(AX*8), Y8, Y3
	VPCMPGTQ  Y0, Y2, Y4
	VPCMPGTQ  Y1, Y3, Y5
	VBLENDVPD Y4, Y2, Y0, Y0
	VBLENDVPD Y5, Y3, Y1, Y1
	VMOVDQU   Y0, (DI)(AX*8)
	VMOVDQU   Y1, 32(DI)(AX*8)
	NARROW(Y4, Y5, Y4)
	VMOVDQU   (DX)(AX*4), Y6
	VBLENDVPS Y4, Y9, Y6, Y6
	VMOVDQU   Y6, (DX)(AX*4)
	ADDQ      $8, AX
	CMPQ      AX, CX
	JLT       group

done:
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET

TEXT ·vectorSkipBelow(SB), NOSPLIT, $0-48
	MOVQ         label+0(FP), DI
	MOVQ         potential+8(FP), SI
	MOVQ         place+16(FP), DX
	MOVQ         n+24(FP), CX
	VPBROADCASTQ bar+32(FP), Y8
	VPCMPEQQ     Y9, Y9, Y9
	XORQ         AX, AX
	PCALIGN      $32

group:
	VMOVDQU  (DI)(AX*8), Y0
	VMOVDQU  32(DI)(AX*8), Y1
	VPSUBQ   (SI)(AX*8), Y0, Y0
	VPSUBQ   32(SI)(AX*8), Y1, Y1
	VPCMPGTQ Y0, Y8, Y0
	VPCMPGTQ Y1, Y8, Y1
	NARROW(Y0, Y1, Y0)
	VPOR     (DX)(AX*4), Y0, Y0
	VTESTPS  Y9, Y0 // carry if every sign is set
	JCC      done
	ADDQ     $8, AX
	CMPQ     AX, CX
	JLT      group

done:
	MOVQ AX, ret+40(FP)
	VZEROUPPER
	RET

TEXT ·vectorSkipSums(SB), NOSPLIT, $0-40
	MOVQ         a+0(FP), SI
	MOVQ         b+8(FP), DI
	MOVQ         n+16(FP), CX
	VPBROADCASTQ bar+24(FP), Y8
	VPCMPEQQ     Y9, Y9, Y9
	XORQ         AX, AX
	PCALIGN      $32

group:
	VMOVDQU  (SI)(AX*8), Y0
	VMOVDQU  32(SI)(AX*8), Y1
	VPADDQ   (DI)(AX*8), Y0, Y0
	VPADDQ   32(DI)(AX*8), Y1, Y1
	VPCMPGTQ Y0, Y8, Y0
	VPCMPGTQ Y1, Y8, Y1
	VPAND    Y0, Y1, Y0
	VTESTPD  Y9, Y0 // carry if every sign is set
	JCC      done
	ADDQ     $8, AX
	CMPQ     AX, CX
	JLT      group

done:
	MOVQ AX, ret+32(FP)
	VZEROUPPER
	RET

// The three loops, written once for every width and instruction set. See
// portable.go for what they compute. The including file defines:
//
//	SIZE, LANES, BYTES  bytes in an entry; entries and bytes in a vector
//	WORDSHIFT           log2 of the bytes in 64 entries
//	FLOOR               Floor, as a constant
//	V0 to V12           vector registers; 13 to 15 and K1, K2 are the macros' own
//	LOAD, STORE         moves of a whole vector
//	SPLAT(mem, v)       an entry into every lane; SPLATREG from a general register
//	ADD, SUB, AND, ANDN, OR, XOR
//	MAX(mem, v)         v = max(v, mem)
//	GREATER(a, b, v)    v = V8 where a > b, else 0
//	EQUALBITS(a, b, r)  r has a bit for each lane where a = b
//	LEFTBITS(v, r)      r has a bit for each lane of v that is even and above V9
//	VIABLE(v, start, open, counts)  adds 1 to counts in the viable lanes, and notes them
//	NOTHINGVIABLE, TESTVIABLE       forget the lanes noted; set ZF if there are none

// PIVOT leaves the pivot's own value in V10, its tag in V11, the tag mask in V7
// and the tag of strictness in V8, with 1 in every lane of V12.
#define PIVOT(own) \
	SPLAT(table_TagMask(AX), V7); \
	MOVQ $1, R13; \
	SPLATREG(R13, V12); \
	XOR V12, V7, V8; \
	SPLAT(own, V10); \
	AND V7, V10, V11; \
	XOR V11, V10, V10

// WEIGHT leaves the shift in V1 and the strictness in V2.
#define WEIGHT(entry) \
	SPLAT(entry, V1); \
	AND V7, V1, V2; \
	ANDN V1, V7, V1; \
	SUB V10, V1, V1; \
	GREATER(V2, V11, V2)

// RAISED leaves the new entries in V0.
#define RAISED(pivot, old) \
	ADD pivot, V1, V0; \
	OR V2, V0, V0; \
	MAX(old, V0)

// COLLECT shifts the bits in R13 into R10, and stores that as the word of set
// for the byte offset CX. Offsets fall, so the last store to a word is whole.
#define COLLECT(set) \
	SHLQ $LANES, R10; \
	ORQ R13, R10; \
	MOVQ CX, R13; \
	SHRQ $WORDSHIFT, R13; \
	MOVQ R10, (set)(R13*8)

// LASTVECTOR is the byte offset of a column's last vector.
#define LASTVECTOR(r) \
	MOVQ table_Stride(AX), r; \
	LEAQ -BYTES(r*SIZE), r

#define RAISE \
	MOVQ t+0(FP), AX; \
	MOVQ dst+8(FP), DI; \
	MOVQ x+16(FP), SI; \
	MOVQ pivot+24(FP), BX; \
	MOVQ row+32(FP), DX; \
	MOVQ violated+40(FP), R8; \
	PIVOT((BX)(DX*SIZE)); \
	WEIGHT((SI)(DX*SIZE)); \
	MOVQ $FLOOR, R13; \
	SPLATREG(R13, V9); \
	LASTVECTOR(CX); \
	XORL R10, R10; \
	XORL R11, R11; \
vector: \
	RAISED((BX)(CX*1), (SI)(CX*1)); \
	STORE V0, (DI)(CX*1); \
	LEFTBITS(V0, R13); \
	ORQ R13, R11; \
	COLLECT(R8); \
	SUBQ $BYTES, CX; \
	JGE vector; \
	TESTQ R11, R11; \
	SETNE ret+48(FP); \
	VZEROUPPER; \
	RET

// KEEP lists the column R12 if it is viable anywhere, and moves to the next.
#define KEEP \
	MOVL R12, (R10); \
	LEAQ 4(R10), R13; \
	TESTVIABLE; \
	CMOVQNE R13, R10; \
	ADDQ $4, R8; \
	CMPQ R8, R9

// Columns of one vector keep the pivot and the counts in registers.
#define UPDATE \
	MOVQ t+0(FP), AX; \
	MOVQ pivot+24(FP), BX; \
	MOVQ row+32(FP), DX; \
	MOVQ live+40(FP), R8; \
	MOVQ n+48(FP), R9; \
	LEAQ (R8)(R9*4), R9; \
	MOVQ kept+56(FP), R10; \
	MOVQ table_Open(AX), R14; \
	MOVQ table_Counts(AX), R15; \
	PIVOT((BX)(DX*SIZE)); \
	XOR V3, V3, V3; \
	LASTVECTOR(CX); \
	TESTQ CX, CX; \
	JNE reset; \
	MOVQ dst+8(FP), DI; \
	MOVQ src+16(FP), SI; \
	MOVQ table_Start(AX), R11; \
	LEAQ (SI)(DX*SIZE), DX; \
	LOAD (BX), V4; \
	AND (R14), V12, V5; \
short: \
	MOVL (R8), R12; \
	WEIGHT((DX)(R12*SIZE)); \
	RAISED(V4, (SI)(R12*SIZE)); \
	STORE V0, (DI)(R12*SIZE); \
	NOTHINGVIABLE; \
	VIABLE(V0, (R11)(R12*SIZE), V5, V3); \
	KEEP; \
	JNE short; \
	STORE V3, (R15); \
	JMP done; \
reset: \
	STORE V3, (R15)(CX*1); \
	SUBQ $BYTES, CX; \
	JGE reset; \
column: \
	MOVL (R8), R12; \
	MOVQ dst+8(FP), DI; \
	MOVQ src+16(FP), SI; \
	MOVQ table_Start(AX), R11; \
	LEAQ (DI)(R12*SIZE), DI; \
	LEAQ (SI)(R12*SIZE), SI; \
	LEAQ (R11)(R12*SIZE), R11; \
	WEIGHT((SI)(DX*SIZE)); \
	NOTHINGVIABLE; \
	LASTVECTOR(CX); \
vector: \
	RAISED((BX)(CX*1), (SI)(CX*1)); \
	STORE V0, (DI)(CX*1); \
	AND (R14)(CX*1), V12, V5; \
	LOAD (R15)(CX*1), V3; \
	VIABLE(V0, (R11)(CX*1), V5, V3); \
	STORE V3, (R15)(CX*1); \
	SUBQ $BYTES, CX; \
	JGE vector; \
	KEEP; \
	JNE column; \
done: \
	SUBQ kept+56(FP), R10; \
	SHRQ $2, R10; \
	MOVQ R10, ret+64(FP); \
	VZEROUPPER; \
	RET

#define ATTAIN \
	MOVQ t+0(FP), AX; \
	MOVQ x+8(FP), SI; \
	MOVQ columns+16(FP), R8; \
	MOVQ weights+24(FP), BX; \
	MOVQ n+32(FP), R9; \
	MOVQ sets+40(FP), DI; \
	MOVQ table_Start(AX), R11; \
	SPLAT(table_TagMask(AX), V7); \
	LASTVECTOR(R14); \
	XORL DX, DX; \
	TESTQ R14, R14; \
	JNE long; \
	OR (SI), V7, V2; \
short: \
	MOVL (R8)(DX*4), R12; \
	SPLAT((BX)(DX*SIZE), V1); \
	ADD (R11)(R12*SIZE), V1, V0; \
	OR V7, V0, V0; \
	EQUALBITS(V0, V2, R13); \
	MOVQ R13, (DI)(DX*8); \
	INCQ DX; \
	CMPQ DX, R9; \
	JNE short; \
	VZEROUPPER; \
	RET; \
long: \
	MOVQ R14, R15; \
	SHRQ $WORDSHIFT, R15; \
column: \
	MOVL (R8)(DX*4), R12; \
	LEAQ (R11)(R12*SIZE), R12; \
	SPLAT((BX)(DX*SIZE), V1); \
	MOVQ R14, CX; \
	XORL R10, R10; \
vector: \
	ADD (R12)(CX*1), V1, V0; \
	OR V7, V0, V0; \
	OR (SI)(CX*1), V7, V2; \
	EQUALBITS(V0, V2, R13); \
	COLLECT(DI); \
	SUBQ $BYTES, CX; \
	JGE vector; \
	LEAQ 8(DI)(R15*8), DI; \
	INCQ DX; \
	CMPQ DX, R9; \
	JNE column; \
	VZEROUPPER; \
	RET

// What pages from before 2021 call, for when their release is not loaded.

enumeration AccType {
    AccType_NORMAL, AccType_VEC, AccType_STREAM, AccType_VECSTREAM, AccType_UNPRIV, AccType_LIMITEDORDERED,
    AccType_ATOMIC, AccType_ATOMICRW, AccType_ORDERED, AccType_ORDEREDRW
};

// Only atomic and ordered accesses must be aligned.
boolean AArch64.CheckAlignment(bits(64) address, integer alignment, AccType acctype, boolean iswrite)
    if !(acctype IN {AccType_NORMAL, AccType_VEC, AccType_STREAM, AccType_VECSTREAM, AccType_UNPRIV}) then
        CheckAligned(address, alignment);
    return IsAligned(address, alignment);

boolean BigEndian()
    return FALSE;

// HLT's page calls this, though the library has it only as AArch64.UndefinedFault.
UndefinedFault()
    Undefined();

UnallocatedEncoding()
    Undefined();

ReservedValue()
    Undefined();

// The release of 2017 leaves these two to C functions in the manual. Each takes and gives a double. The argument is
// moved to the middle of its step, and the result, from 1 up to 2, is rounded to 8 bits of fraction.
bits(64) recip_estimate(bits(64) x)
    return EstimateAsDouble(1.0 / MiddleOfStep(x, 512));

bits(64) recip_sqrt_estimate(bits(64) x)
    integer steps = if UInt(x<62:52>) == 1022 then 256 else 512;
    return EstimateAsDouble(Sqrt(1.0 / MiddleOfStep(x, steps)));

real MiddleOfStep(bits(64) x, integer steps)
    real value = Real(UInt('1' : x<51:0>)) * 2.0^(UInt(x<62:52>) - 1075);
    return (Real(RoundDown(value * Real(steps))) + 0.5) / Real(steps);

bits(64) EstimateAsDouble(real estimate)
    return 1023<11:0> : RoundDown(256.0 * estimate + 0.5)<7:0> : Zeros(44);

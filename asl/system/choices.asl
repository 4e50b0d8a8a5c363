// The questions that Arm's text asks of the implementation. Those that --choose can change are named in the output.

func ConstrainUnpredictableBool(which: Unpredictable) => boolean
begin
    case which of
        when Unpredictable_CPACHECK => return FALSE;
        when Unpredictable_ZEROBTYPE => return PSTATE.BTYPE != '00' && ChosenTrue(which);
        // An atomic access works on memory of any type.
        when Unpredictable_Atomic_NOP, Unpredictable_Atomic_MMU_IMPDEF_FAULT => return FALSE;
        otherwise => return ChosenTrue(which);
    end;
end;

func ImpDefBool(question: string) => boolean
begin
    case question of
        when "Support trapping of floating-point exceptions" => return ChosenTrue(Unpredictable_FPTRAPS);
        when "CPY in the forward direction" => return ChosenTrue(Unpredictable_MOPSFORWARD);
        when "Fault on TxSZ value above maximum", "Fault on TxSZ value below minimum" =>
            return ChosenTrue(Unpredictable_TXSZFAULTS);
        when "AT updates AF" => return ChosenTrue(Unpredictable_ATUPDATESAF);
        when "Generate access flag fault on IC/DC operations" => return ChosenTrue(Unpredictable_CACHEOPAFFAULTS);
        when "Translation fault on misprogrammed contiguous bit" => return ChosenTrue(Unpredictable_CONTIGUOUSFAULTS);
        when "nT bit causes Translation Fault" => return ChosenTrue(Unpredictable_NTFAULTS);
        when "Permission fault on EL0 IC_IVAU execution" => return ChosenTrue(Unpredictable_ICIVAUFAULTS);
        when "Trap SMC execution at EL1 to EL2" => return ChosenTrue(Unpredictable_SMCTRAPS);

        when "FEAT_LSE2: access is atomic",
             "Apply effective shareability at stage 1",
             "AT reports the HW update fault",
             "vector instructions set TFV to 1",
             "DC_ZVA tag fault reported with lowest faulting address",
             "Trapped by MDCR_EL2.TDOSA", "Trapped by MDCR_EL3.TDOSA",
             "Memory system supports PoP", "Memory system supports PoDP",
             "Non-secure only implementation" =>
            return TRUE;

        when "No tag checking of SIMD&FP loads and stores in Streaming SVE mode",
             "No tag checking of SME LDR & STR instructions",
             "Secure-only implementation",
             "Trivial PSTATE.PACM implementation",
             "Has Implicit Error Synchronization Barrier before Exception",
             "MPAM uses the EL targeted by the AT instruction",
             "Device location supports unaligned access",
             "descriptor[15:12] for 64KB granule are OA[51:48]", "BADDR expresses 52 bits for 64KB granule",
             "Treat Contiguous bit as 0",
             "ISV on second stage translation table walk",
             "SCR_EL3.SIF affects EPAN", "Realm EL2&0 regime affects EPAN",
             "SCR_EL3.PIEn forces PIE/POE_ELx to zero",
             "HCR_EL2.NV1 is implemented as RAZ", "Programming HCR_EL2.<NV,NV2> to '10' behaves as '11'",
             "IMPLEMENTED_ACTLR_ELx accessor behavior",
             "LD64B or ST64B faults to cacheable non-iWBoWB memory",
             "DCIMVAC generates watchpoint",
             "IC is treated as NOP", "DC to PoU is treated as a NOP", "DC to PoC is treated as a NOP",
             "Memory system does not support PoP", "Memory system does not support PoDP",
             "Memory system does not support PoPS" =>
            return FALSE;

        // An ID register that is zero is trapped like any other.
        when "ID_AA64ZFR0_EL1 trapped by HCR_EL2.TID3", "ID_AA64SMFR0_EL1 trapped by HCR_EL2.TID3",
             "ID_AA64FPFR0_EL1 trapped by HCR_EL2.TID3", "ID_AA64PFR2_EL1 trapped by HCR_EL2.TID3",
             "ID_AA64DFR2_EL1 trapped by HCR_EL2.TID3", "ID_AA64ISAR2_EL1 trapped by HCR_EL2.TID3",
             "ID_AA64ISAR3_EL1 trapped by HCR_EL2.TID3", "ID_AA64MMFR2_EL1 trapped by HCR_EL2.TID3",
             "ID_AA64MMFR3_EL1 trapped by HCR_EL2.TID3", "ID_AA64MMFR4_EL1 trapped by HCR_EL2.TID3",
             "ID_PFR2_EL1 trapped by HCR_EL2.TID3", "ID_DFR1_EL1 trapped by HCR_EL2.TID3",
             "ID_ISAR6_EL1 trapped by HCR_EL2.TID3", "ID_MMFR4_EL1 trapped by HCR_EL2.TID3",
             "ID_MMFR5_EL1 trapped by HCR_EL2.TID3" =>
            return TRUE;

        otherwise => NotModelled("the IMPLEMENTATION DEFINED choice \"" ++ question ++ "\"");
    end;
end;

func ImpDefInt(question: string) => integer
begin
    case question of
        when "Aligned quantity for atomic access" => return 16;
        when "Data Cache Invalidate Watchpoint Size" => return 64;
        when "Number of breakpoints" => return NUM_BREAKPOINTS;
        when "Number of watchpoints" => return NUM_WATCHPOINTS;
        when "Number of context-aware breakpoints" => return 1;
        when "Maximum Physical Address Size" =>
            case UInt(ID_AA64MMFR0_EL1().PARange) of
                when 0 => return 32;
                when 1 => return 36;
                when 2 => return 40;
                when 3 => return 42;
                when 4 => return 44;
                when 5 => return 48;
                when 6 => return 52;
                otherwise => return 56;
            end;
        otherwise => NotModelled("the IMPLEMENTATION DEFINED number \"" ++ question ++ "\"");
    end;
end;

// A reserved size of granule is taken for 4 KiB. PAR_EL1 and ACTLR_ELx have no bits of the implementation's.
func ImpDefBits{width}(question: string) => bits(width)
begin
    case question of
        when "TG1 encoded granule size" => return 2[width - 1:0];
        when "TG0 encoded granule size", "Faulting PAR", "Non-Faulting PAR", "Virtual SError syndrome",
             "ACTLR_EL1 layout", "ACTLR_EL2 layout" =>
            return Zeros{width};
        otherwise => NotModelled("the IMPLEMENTATION DEFINED value \"" ++ question ++ "\"");
    end;
end;

func ImpDefBit(question: string) => bit begin return ImpDefBits{1}(question); end;

// The parts of a syndrome that describe the instruction. Arm's text leaves them to the decoder.

// ISV, SAS, SSE, SRT, SF and AR. They are valid for a load or store of one general register, with no writeback.
func LSInstructionSyndrome() => bits(11)
begin
    let opcode = ThisInstr();
    var size = opcode[31:30];
    var kind = opcode[23:22];  // store, load, load signed to 64 bits, load signed to 32 bits
    var ordered = '0';
    case opcode[31:10] of
        when 'xx 111 0 01 xx xxxxxxxxxxxx',         // unsigned offset
             'xx 111 0 00 xx 0 xxxxxxxxx x0',       // unscaled or unprivileged
             'xx 111 0 00 xx 1 xxxxxxxxx 10' =>     // register offset
            pass;
        when '11 111 0 00 xx 1 xxxxxxxxx 01' =>     // authenticated
            kind = '01';
        when 'xx 011 0 00 xx xxxxxxxxxxxx' =>       // literal
            kind = if size == '10' then '10' else '01';
            size = if size == '01' then '11' else '10';
        when 'xx 001 0 00 1x 0 xxxxxxxxxxx',        // acquire or release
             'xx 111 0 00 10 1 11111 1100 00' =>
            kind = if opcode[29:27] == '111' then '01' else '0' :: opcode[22];
            ordered = '1';
        when 'xx 011 0 01 xx 0 xxxxxxxxx 00' =>     // the same, unscaled
            ordered = '1';
        otherwise =>
            return Zeros{11};
    end;
    let wide = if size == '11' || kind == '10' then '1' else '0';
    return '1' :: size :: kind[1] :: opcode[4:0] :: wide :: ordered;
end;

// ST64BV is 01, LD64B and ST64B are 10, and ST64BV0 is 11.
func GetLoadStoreType() => bits(2)
begin
    case ThisInstr()[31:10] of
        when '11 111 0 00 00 1 xxxxx 1011 00' => return '01';
        when '11 111 0 00 00 1 11111 1x01 00' => return '10';
        when '11 111 0 00 00 1 xxxxx 1010 00' => return '11';
        otherwise => return '00';
    end;
end;

// The status register of a store that has one, then the same as for any other access.
func LS64InstructionSyndrome() => (bits(24), bits(11))
begin
    let status = if GetLoadStoreType() == '10' then '00000' else ThisInstr()[20:16];
    return (ZeroExtend{24}(status), '1110' :: ThisInstr()[4:0] :: '10');
end;
